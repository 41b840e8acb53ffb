"""The stored form of results: a ZIP archive of one JSON file and NumPy arrays, never a pickle."""

import datetime
import json
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, BinaryIO
from uuid import UUID

import numpy as np
from numpy.typing import NDArray

from dynorc import __version__
from dynorc.atomic import PathLike, atomic_write
from dynorc.errors import DynorcError

FORMAT_VERSION = 4
_LARGE_ARRAY = 10**5
_MANIFEST = "dynorc.json"

# Each type that JSON lacks is stored as {its name: its content}.
_COLLECTIONS = {kind.__name__: kind for kind in (tuple, frozenset)}
_AS_TEXT: dict[type, tuple[Callable[[Any], str], Callable[[str], Any]]] = {
    bytes: (bytes.hex, bytes.fromhex),
    float: (repr, float),  # only NaN and the infinities
    complex: (repr, complex),
    Decimal: (str, Decimal),
    Fraction: (str, Fraction),
    UUID: (str, UUID),
    datetime.date: (datetime.date.isoformat, datetime.date.fromisoformat),
    datetime.datetime: (datetime.datetime.isoformat, datetime.datetime.fromisoformat),
}
_FROM_TEXT = {kind.__name__: parse for kind, (_, parse) in _AS_TEXT.items()}
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError),
    *(ArithmeticError, AttributeError, LookupError, TypeError, ValueError),
)


def write_archive(target: PathLike | BinaryIO, kind: str, contents: Mapping[str, Any]) -> None:
    """Store arrays and plain values by name. Equal contents give equal bytes."""
    if not hasattr(target, "write"):
        with atomic_write(target) as stream:
            write_archive(stream, kind, contents)
        return
    arrays = {name: value for name, value in contents.items() if isinstance(value, np.ndarray)}
    manifest = {
        "format_version": FORMAT_VERSION,
        "written_by": __version__,
        "kind": kind,
        "fields": {name: _encode(value) for name, value in contents.items() if name not in arrays},
    }
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open(_MANIFEST, "w", force_zip64=True) as member:
            member.write(json.dumps(manifest).encode("ascii"))
        for name, array in arrays.items():
            # Compressing the digits of a large result takes minutes, and saves almost nothing.
            dense = name in ("kappa", "separation") and array.size > _LARGE_ARRAY
            archive.compression = zipfile.ZIP_STORED if dense else zipfile.ZIP_DEFLATED
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)


@contextmanager
def read_archive(path: PathLike) -> Iterator[tuple[str, dict[str, Any]]]:
    """The kind and contents of a stored result.

    Build the result inside the block: a missing or misshapen entry is then reported as damage.
    """
    with Path(path).open("rb") as stream:
        try:
            with zipfile.ZipFile(stream) as archive:
                manifest = json.loads(archive.read(_MANIFEST))
                version = manifest["format_version"]
                if version > FORMAT_VERSION:
                    raise DynorcError(
                        f"{path} has format version {version}, newer than the {FORMAT_VERSION} "
                        f"that dynorc {__version__} reads: upgrade dynorc"
                    )
                contents = {name: _decode(value) for name, value in manifest["fields"].items()}
                for name in archive.namelist():
                    if name.endswith(".npy"):
                        contents[name.removesuffix(".npy")] = _read_array(archive, name)
            yield manifest["kind"], contents
        except DynorcError:
            raise
        except MemoryError:
            raise DynorcError(f"{path} is damaged, or too large for the memory here") from None
        except _DAMAGE as error:
            raise DynorcError(
                f"{path} is damaged, or is not a result saved by dynorc ({error})"
            ) from None


def is_archive(path: PathLike) -> bool:
    """Whether a file begins as a stored result does, even if the rest is damaged."""
    if not Path(path).is_file():  # a pipe can be read only once
        return False
    with Path(path).open("rb") as stream:
        return stream.read(2) == b"PK" and _MANIFEST.encode() in stream.read(62)


def stored_array(
    contents: Mapping[str, Any], name: str, dtype: type, *shape: int | None
) -> NDArray[Any]:
    """An array of the given shape, in which None stands for any size."""
    array = contents[name].astype(dtype, casting="same_kind", copy=False)
    if array.ndim != len(shape) or any(
        wanted not in (None, size) for wanted, size in zip(shape, array.shape, strict=True)
    ):
        raise ValueError(f"{name} has the shape {array.shape}")
    return array


def stored_pairs(contents: Mapping[str, Any], name: str, n_nodes: int) -> NDArray[np.int32]:
    """Pairs of positions. Compiled code trusts them, so they are checked here."""
    pairs = stored_array(contents, name, np.int32, None, 2)
    if ((pairs < 0) | (pairs >= n_nodes)).any():
        raise ValueError(f"{name} refers to a missing node")
    return pairs


def _read_array(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    with archive.open(name) as member:
        array = np.lib.format.read_array(member, allow_pickle=False)
        if member.read(1):  # the checksum is tested only at the member's end
            raise ValueError(f"{name} is too long")
    return array


def _encode(value: Any) -> Any:
    kind = type(value)  # not isinstance: a subclass would come back as its base
    if value is None or kind in (str, int, bool) or (kind is float and np.isfinite(value)):
        return value
    if kind is list:
        return [_encode(item) for item in value]
    if kind is dict:
        return {"dict": [_encode(list(item)) for item in value.items()]}
    if kind in _COLLECTIONS.values():
        items = [_encode(item) for item in value]
        return {kind.__name__: items if kind is tuple else sorted(items, key=repr)}
    if kind in _AS_TEXT:
        return {kind.__name__: _AS_TEXT[kind][0](value)}
    if kind.__name__ == "Timestamp" and isinstance(value, datetime.datetime):  # of pandas
        return {"Timestamp": value.isoformat()}
    if isinstance(value, np.generic) and value.dtype.kind in "biufcSUMm":
        array = np.array([value])
        return {"numpy": [array.dtype.str, array.tobytes().hex()]}
    raise DynorcError(
        f"cannot save {value!r}, of type {kind.__name__}: name the nodes with strings, numbers, "
        "bytes, dates, or tuples or frozensets of those"
    )


def _decode(stored: Any) -> Any:
    if isinstance(stored, list):
        return [_decode(item) for item in stored]
    if not isinstance(stored, dict):
        return stored
    ((tag, content),) = stored.items()
    if tag == "dict":
        return dict(_decode(content))
    if tag == "numpy":
        return np.frombuffer(bytes.fromhex(content[1]), dtype=content[0])[0]
    if tag == "Timestamp":
        import pandas as pd

        return pd.Timestamp(content)
    if tag in _COLLECTIONS:
        return _COLLECTIONS[tag](_decode(content))
    return _FROM_TEXT[tag](content)
