"""The claims of a run with their readings, as the pages and the trace of a claim show them."""

from pathlib import Path

from scripts.audit.chain import AuditError
from scripts.common.claims.claim import EVIDENCE_COLUMNS, Basis, Stability, read_rows

Row = dict[str, str]
EVIDENCE, CONTROLS = "claims_evidence.csv", "claims_controls.csv"


def read_evidence(tables: Path, claims: Path) -> list[Row]:
    """One row for each reading. `tables` is the run's folder, and `claims` its claims.csv."""
    return read_evidence_file(evidence_file(tables, claims))


def read_evidence_file(path: Path) -> list[Row]:
    try:
        rows = read_rows(path)
    except FileNotFoundError:
        raise AuditError(f"{path}: missing. `make claims` writes it.") from None
    except ValueError:
        raise AuditError(f"{path}: damaged") from None
    if any(None in row.values() or not {"id", "verdict", "figure"} <= row.keys() for row in rows):
        raise AuditError(f"{path}: damaged")
    return [_with_every_column(row) for row in rows]


def evidence_file(tables: Path, claims: Path) -> Path:
    """A run that kept no evidence has claims.csv alone, with one reading for each claim."""
    return tables / EVIDENCE if (tables / EVIDENCE).exists() else claims


def deciding(evidence: list[Row], *, controls: bool = False) -> list[Row]:
    """One row for each of the paper's statements, or for each control."""
    return [row for row in evidence if (row["decides"], row["control"]) == ("True", str(controls))]


def verdict_after(row: Row) -> str:
    """Of a test that changed after the freeze. A run from before that has no such verdict."""
    return row["verdict"] if row["stability"] == Stability.REVISED else "not yet run again"


def _with_every_column(row: Row) -> Row:
    lone_reading = {
        "reading": "as stated",
        "basis": Basis.TEXT.value,
        "outcome": row["verdict"],
        "decides": "True",
        "control": str(row["id"].startswith("control")),
        "exploration": "",
        "stability": Stability.UNCONFIRMED.value,
    }
    return dict.fromkeys(EVIDENCE_COLUMNS, "") | lone_reading | row
