"""What the user asks of a reader."""

from dataclasses import dataclass

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.messages import option

AUTO = "auto"
_CHOICES = {
    "merge": "sum, mean, max",
    "decimal": "point, comma",
    "format": "edgelist, matrix, csv, tsv, spaces, xlsx, gml, graphml, gexf, pajek, mtx, sif",
}


@dataclass(frozen=True)
class Options:
    """The arguments of `read_graph`, and last the two that only the command has."""

    source: str | None = None
    target: str | None = None
    weight: str | None = AUTO
    length: str | None = None
    merge: str | None = None
    format: str | None = None
    header: bool | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    directed: bool = False
    by: str | None = None
    sparsify: float | None = None  # gamma, or True for its default

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices.split(", ")):
                raise DynorcError(f"{name} must be one of {choices}, not {value!r}")
        if (self.source is None) != (self.target is None):
            raise DynorcError(f"give both {end_options()}, or neither")

    def lists_edges(self) -> bool:
        """Whether the options say that the table has one edge in each row."""
        return self.format == "edgelist" or self.source is not None or self.by is not None

    def asks_for(self, title: str | None, at: int) -> bool:
        """Whether a column is wanted for something other than an end."""
        asked = {folded(name) for name in ("weight", self.weight, self.length, self.by) if name}
        return not asked.isdisjoint([folded(title or ""), str(at + 1)])


def end_options() -> str:
    return f"{option('source')} and {option('target')}"
