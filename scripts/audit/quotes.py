"""Write measured numbers into the README and the docs: python -m scripts.audit.quotes

A page asks for one number or for a table in a comment, and the text up to <!--end--> is filled in:

    ... is <!--figure TABLE [min|max|mean|median] COLUMN[:FORMAT] [where COLUMN=VALUE ...]-->
    <!--table TABLE [COLUMN[:FORMAT][=HEADING] ...] [where COLUMN=VALUE ...]-->
    <!--template PATH-->

A table is one of the benchmarks, or of the published run. Words are split as a shell splits them. A
value may list alternatives, as in graph=cora|pbmc. A summary leaves out empty cells. The figure
`processor` comes from a benchmark's record. A template holds its figures in braces, so that the
page's own text stays readable.
"""

import csv
import re
import shlex
import sys
from pathlib import Path
from statistics import fmean, median
from typing import Any

from scripts.audit import snapshot
from scripts.audit.chain import AuditError, read_json
from scripts.audit.markdown import escaped, table
from scripts.audit.measurements import FOLDER, RECORDS

Row = dict[str, str]
_SUMMARIES: dict[str, Any] = {"min": min, "max": max, "mean": fmean, "median": median}
# Code comes first, so that a page can show the syntax without using it.
_QUOTE = re.compile(
    r"^```.*?^```|`[^`\n]*`"
    r"|(?P<opening><!-- ?(?P<kind>figure|table|template) (?P<words>.*?)-->)"
    r"(?:(?:(?!<!--).)*(?P<end><!-- ?end ?-->))?",
    re.M | re.S,
)


def outdated_pages() -> dict[Path, str]:
    """What each page should hold whose numbers are not those of the tables."""
    outdated = {}
    for page in (*Path().glob("README.md"), *sorted(Path("docs").rglob("*.md"))):
        text = page.read_text(encoding="utf-8")
        try:
            if (current := filled(text)) != text:
                outdated[page] = current
        except (AuditError, ValueError) as error:
            raise AuditError(f"{page}: {error}") from None
    return outdated


def rewrite_pages() -> None:
    for page, content in outdated_pages().items():
        page.write_text(content, encoding="utf-8")
        print(f"Rewrote the numbers in {page}.")


def filled(text: str) -> str:
    return _QUOTE.sub(lambda found: _quote(found) if found["kind"] else found[0], text)


def _quote(found: re.Match[str]) -> str:
    if not found["end"]:
        raise AuditError(f"{found['opening']} has no <!--end-->")
    if found["kind"] != "figure":
        block = (_table if found["kind"] == "table" else _template)(found["words"])
        return f"{found['opening']}\n\n{block}\n\n{found['end']}"
    if re.fullmatch(r"\s*(?:[-*]|\d+\.)?\s*", found.string[: found.start()].rpartition("\n")[2]):
        raise AuditError(f"{found['opening']} begins a line, where Markdown ends the paragraph")
    return f"{found['opening']}{_figure(found['words'])}{found['end']}"


def _parsed(request: str) -> tuple[str, list[str], list[Row]]:
    """The table's name, what is asked of it, and the rows that meet the conditions."""
    name, *words = shlex.split(request)
    split = words.index("where") if "where" in words else len(words)
    return name, words[:split], _rows(name, words[split + 1 :])


def _template(path: str) -> str:
    text = Path(path).read_text(encoding="utf-8").strip()
    return re.sub(r"\{(.*?)\}", lambda found: _figure(found[1]), text)


def _rows(name: str, conditions: list[str]) -> list[Row]:
    paths = (folder / f"{name}.csv" for folder in (FOLDER, snapshot.TABLES))
    if not (path := next(filter(Path.is_file, paths), None)):
        raise AuditError(f"there is no table {name} in {FOLDER} or {snapshot.TABLES}")
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for column, _, values in (condition.partition("=") for condition in conditions):
        rows = [row for row in rows if _cell(row, column) in values.split("|")]
    if not rows:
        raise AuditError(f"{path} has no row where {' '.join(conditions)}")
    return rows


def _figure(request: str) -> str:
    name, (*summary, wanted), rows = _parsed(request)
    column, _, form = wanted.partition(":")
    if column == "processor":
        return _formatted(read_json(RECORDS / f"{name}.json")["processor"], "")
    cells = [_cell(row, column) for row in rows]
    if summary and summary[0] in _SUMMARIES:
        cells = [repr(_SUMMARIES[summary[0]](float(cell) for cell in cells if cell))]
    if len(cells) > 1 or not cells[0]:
        raise AuditError(f"{name} has no single {column}: add `where` or one of {[*_SUMMARIES]}")
    return _formatted(cells[0], form)


def _table(request: str) -> str:
    _, columns, rows = _parsed(request)
    headings, cells = [], []
    for wanted, _, heading in (column.partition("=") for column in columns or rows[0]):
        column, _, form = wanted.partition(":")
        headings.append(heading or column.replace("_", " "))
        cells.append([_formatted(_cell(row, column), form) for row in rows])
    return table(headings, [list(row) for row in zip(*cells, strict=True)])


def _cell(row: Row, column: str) -> str:
    if column not in row:
        raise AuditError(f"there is no column {column} among {', '.join(row)}")
    return row[column]


def _formatted(cell: str, form: str) -> str:
    """With no format, a whole number is shown in full and any other to three digits."""
    try:
        number = float(cell)
    except ValueError:
        return escaped(cell) or "–"
    if form:
        return format(number, form)
    if re.fullmatch(r"-?\d+", cell):
        return f"{int(cell):,}"
    rounded = float(f"{number:.3g}")
    return f"{rounded:,.0f}" if abs(rounded) >= 1000 else f"{rounded:g}"


if __name__ == "__main__":
    try:
        rewrite_pages()
    except AuditError as problem:
        sys.exit(f"Error: {problem}")
