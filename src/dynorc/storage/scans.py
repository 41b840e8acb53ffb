"""What is stored of a scan, and the checks on reading it back."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from dynorc.storage.archive import stored_array
from dynorc.storage.curvatures import pack_curvature

if TYPE_CHECKING:
    from dynorc.communities.scales import Scan


def pack_scan(scan: "Scan", table: dict[str, list[Any]]) -> dict[str, Any]:
    measured = {row: scale.measured for row, scale in enumerate(scan.scales) if scale.measured}
    return pack_curvature(scan.curvature) | {
        "scales": table | {"origin": [scale.origin for scale in scan.scales]},
        "measured_scales": list(measured),
        **{f"confidence_{row}": confidence for row, (confidence, _) in measured.items()},
        **{f"support_{row}": support for row, (_, support) in measured.items()},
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
    scales = [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
    for row in contents.get("measured_scales", []):  # from format 3
        scales[row]["measured"] = (
            stored_array(contents, f"confidence_{row}", np.float64, size),
            stored_array(contents, f"support_{row}", np.float64, scales[row]["n_communities"]),
        )
    return scales


def scan_fields(contents: Mapping[str, Any]) -> dict[str, Any]:
    count = len(contents["scales"]["time"])
    return {
        "vi_between": stored_array(contents, "vi_between", np.float64, count, count),
        "reason": contents["reason"],
        "settings": dict(contents["scan_settings"]),
    }
