"""What a rule hands to the function that does its work."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any


class JobError(Exception):
    """A failure that the user can mend. The message says how, and no traceback is shown."""


class Named(dict[str, Any]):
    """Values by name: both `inputs["graph"]` and `inputs.graph` work."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"no '{name}' among {', '.join(self)}") from None


@dataclass(frozen=True)
class Job:
    """`inputs` and `outputs` hold a Path, or a list of them where the rule gives a list."""

    inputs: Named = field(default_factory=Named)
    outputs: Named = field(default_factory=Named)
    params: Named = field(default_factory=Named)
    wildcards: Named = field(default_factory=Named)
    seed: int = 0
    threads: int = 1
    preset: str = "quick"
    changed_settings: Sequence[str] = ()  # of a plot: where this run departs from its preset
