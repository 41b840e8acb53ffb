"""Raw results: arrays, data frames and plain values in one .npz file, with no pickle."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from scripts.common.job import JobError, Named

FORMAT = 1
_HEADER = "__header__"


def save_raw(path: Path, **values: Any) -> None:
    """Store NumPy arrays and data frames (without their index); anything else goes as JSON."""
    arrays: dict[str, Any] = {}
    header: dict[str, Any] = {"format": FORMAT, "plain": {}, "frames": {}}
    for name, value in values.items():
        if isinstance(value, np.ndarray):
            arrays[name] = value
        elif hasattr(value, "columns"):
            header["frames"][name] = {column: value[column].tolist() for column in value.columns}
        else:
            header["plain"][name] = value
    text = json.dumps(header, default=lambda value: value.tolist())
    arrays[_HEADER] = np.frombuffer(text.encode(), np.uint8)
    with path.open("wb") as file:
        np.savez_compressed(file, allow_pickle=False, **arrays)


def load_raw(path: Path) -> Named:
    with np.load(path, allow_pickle=False) as stored:
        header = json.loads(stored[_HEADER].tobytes())
        if header["format"] != FORMAT:
            raise JobError(f"{path} has format {header['format']}, not {FORMAT}: delete it")
        values = Named({name: stored[name] for name in stored if name != _HEADER})
    values.update(header["plain"])
    if header["frames"]:
        import pandas as pd

        values.update({name: pd.DataFrame(frame) for name, frame in header["frames"].items()})
    return values
