"""What is stored of a scan, and the checks on reading it back."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from dynorc.storage.archive import stored_array
from dynorc.storage.curvatures import pack_curvature

if TYPE_CHECKING:
    from dynorc.communities.scales import Scan


def pack_scan(scan: "Scan", table: dict[str, list[Any]]) -> dict[str, Any]:
    return pack_curvature(scan.curvature) | {
        "scales": table,
        "membership": np.array([scale.membership for scale in scan.scales]),
        "vi_between": scan.vi_between,
        "reason": scan.reason,
        "scan_settings": scan.settings,
    }


def scale_fields(contents: Mapping[str, Any]) -> list[dict[str, Any]]:
    count, size = len(contents["scales"]["time"]), len(contents["nodes"])
    table = {"stability": [np.nan] * count, "strong": [False] * count}  # format 1 measured neither
    table |= contents["scales"]
    table["membership"] = membership = stored_array(contents, "membership", np.int32, count, size)
    if ((membership < 0) | (membership >= size)).any():
        raise ValueError("a community's number is out of range")
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def scan_fields(contents: Mapping[str, Any]) -> dict[str, Any]:
    count = len(contents["scales"]["time"])
    return {
        "vi_between": stored_array(contents, "vi_between", np.float64, count, count),
        "reason": contents["reason"],
        "settings": dict(contents["scan_settings"]),
    }
