"""Supplementary Tables 1-3, from the same settings that the rules hand to the methods."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from scripts.common.job import Job
from scripts.common.methods.catalogue import baselines
from scripts.common.tidy import write_table

_PAPER = "Gosztolai and Arnaudon (2021)"
OURS = "this project"


def supplementary_tables(job: Job) -> None:
    for name, path in job.outputs.items():
        settings = job.params[name]
        rows = [
            ("Geometric modularity", _PAPER, OURS, describe(settings["geometric"])),
            ("Geometric modularity (automatic rule)", OURS, OURS, "none"),
        ]
        if name != "table_s3":
            rows.append(("Geometric modularity (automatic rule)", OURS, OURS, "method = sketch"))
        for key, parameters in settings["baselines"].items():
            method = baselines()[key]
            rows.append((method.title, method.source, method.code, describe(parameters)))
        write_table(pd.DataFrame(rows, columns=["method", "source", "code", "parameters"]), path)


def describe(parameters: Mapping[str, Any]) -> str:
    """'name = value' for each setting, under the name that it has in the configuration."""
    return "; ".join(f"{key} = {_text(value)}" for key, value in parameters.items()) or "none"


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{key} {_text(item)}" for key, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    return value if isinstance(value, str) else f"{value:g}"
