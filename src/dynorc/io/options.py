"""What the user asks of a reader."""

from dataclasses import dataclass

from dynorc.errors import DynorcError

AUTO = "auto"
TABLE_FORMATS = ("edgelist", "matrix", "csv", "tsv", "spaces")
FORMATS = (*TABLE_FORMATS, "xlsx", "gml", "graphml", "gexf", "pajek", "mtx")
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

    def __post_init__(self) -> None:
        for name, choices in (("merge", MERGES), ("format", FORMATS), ("decimal", DECIMALS)):
            if (value := getattr(self, name)) not in (None, *choices):
                raise DynorcError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
