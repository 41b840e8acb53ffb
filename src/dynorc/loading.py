"""Restore any kind of stored result."""

from dynorc.atomic import PathLike
from dynorc.communities.scales import Scale, Scan
from dynorc.curvature.batch_result import Batch
from dynorc.curvature.result import Curvature
from dynorc.errors import DynorcError
from dynorc.storage.archive import read_archive
from dynorc.storage.results import batch_fields, curvature_fields, scale_fields, scan_fields


def load(path: PathLike) -> Curvature | Scan | Batch:
    """Restore what the `save` of a result stored. No code in the file is ever run.

    Raises:
        DynorcError: If the file is damaged, or comes from a newer release.

    Examples:
        >>> import dynorc, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     dynorc.edge_curvature([("a", "b")], times=[1]).save(f"{folder}/pair.dynorc")
        ...     dynorc.load(f"{folder}/pair.dynorc")
        <Curvature of 1 edges at 1 raw times>
    """
    with read_archive(path) as (kind, contents):
        if kind == "curvature":
            return Curvature(**curvature_fields(contents))
        if kind == "scan":
            curvature = Curvature(**curvature_fields(contents))
            scales = [Scale(**row, nodes=curvature.nodes) for row in scale_fields(contents)]
            return Scan(scales, curvature=curvature, **scan_fields(contents))
        if kind == "batch":
            return Batch({key: Curvature(**row) for key, row in batch_fields(contents).items()})
        raise DynorcError(f"{path} holds an unknown kind of result, {kind!r}: upgrade dynorc")
