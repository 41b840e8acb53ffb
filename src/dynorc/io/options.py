"""What the user asks of a reader."""

from dataclasses import dataclass

from dynorc.errors import DynorcError
from dynorc.messages import option

AUTO = "auto"
TABLE_FORMATS = ("edgelist", "matrix", "csv", "tsv", "spaces")
FORMATS = (*TABLE_FORMATS, "xlsx", "gml", "graphml", "gexf", "pajek", "mtx", "sif")
MERGES = ("sum", "mean", "max")
DECIMALS = ("point", "comma")


@dataclass(frozen=True)
class Options:
    """The arguments of `read_graph`."""

    weight: str | None = AUTO
    length: str | None = None
    merge: str | None = None
    format: str | None = None
    header: bool | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    directed: bool = False
    source: str | None = None
    target: str | None = None

    def __post_init__(self) -> None:
        for name, choices in (("merge", MERGES), ("format", FORMATS), ("decimal", DECIMALS)):
            if (value := getattr(self, name)) not in (None, *choices):
                raise DynorcError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
        if (self.source is None) != (self.target is None):
            raise DynorcError(f"give both {option('source')} and {option('target')}, or neither")

    def end_titles(self) -> list[str]:
        """The ends that were asked for by name, not by number."""
        return [end for end in (self.source, self.target) if end and not end.isdecimal()]
