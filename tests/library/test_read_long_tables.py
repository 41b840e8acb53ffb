"""The quick way to split a long table gives the careful way's graph, or its refusal."""

import pytest

from dynorc import DynorcError
from dynorc.io import edge_list, plain
from dynorc.io.options import Options
from dynorc.io.reader import read

ROWS = [f"n{k % 701},n{(k * 7 + k // 701 + 1) % 701 + 300},{1 + k % 9}.5" for k in range(2300)]
NUMBERED = [row.replace("n", "") for row in ROWS]
HEADER = "from,to,weight"


def text(*parts, separator=","):
    lines = [line for part in parts for line in ([part] if isinstance(part, str) else part)]
    return "\n".join(lines).replace(",", separator) + "\n"


def with_line(line):
    return text(HEADER, ROWS[:2200], line, ROWS[2200:])


QUICK = {
    "csv": text(HEADER, ROWS),
    "no last line feed": text(ROWS).rstrip(),
    "last lines empty": text(ROWS, "", ""),
    "comments, spaces": text("# a network", "#from,to,weight", NUMBERED, separator=" \t "),
    "titles, tabs": text("My survey", "", HEADER, ROWS, separator="\t"),
    "padded, spaces in names": text(ROWS, separator=" ; ").replace("n", "n "),
    "quoted": text(HEADER, ['"{}","{}",{}'.format(*row.split(",")) for row in ROWS]),
    "R's row numbers": text(HEADER, [f"{k},{row}" for k, row in enumerate(ROWS, 1)]),
    "pandas index": text([f"{k},{row}" for k, row in enumerate(ROWS)]),
    "sizes first": text("1001,2300", [row.rpartition(",")[0] for row in NUMBERED]),
    "a first row that recurs late": text("x,y", [x.rpartition(",")[0] for x in ROWS], "y,n1"),
    "layers": text([f"{k % 3},{row}" for k, row in enumerate(NUMBERED)], separator=" "),
    "repeated header": with_line(HEADER),
    "negative": with_line("a,b,-1"),
    "no number": with_line("a,b,heavy"),
    "conflict": with_line(ROWS[5] + "5"),
    "loop": with_line("a,a,1"),
}
CAREFUL = ["", "a,b", "a,b,1,2", "a,,1", "# a,b,1", "%a,b,1", "//a,b,1", '"a,x",b,1', "a,b,1 # x"]
CASES = QUICK | {f"line {line!r}": with_line(line) for line in CAREFUL}


def outcome(path):
    try:
        reading = read(path, Options())
    except DynorcError as error:
        return str(error)
    table = reading.table
    columns = {name: values.tolist() for name, values in table.columns.items()}
    return reading.summary(), table.nodes, table.pairs.tolist(), columns


@pytest.mark.parametrize("name", CASES)
def test_both_ways_agree(name, tmp_path, monkeypatch):
    (path := tmp_path / "edges").write_text(CASES[name], encoding="utf-8")
    split, original = [], plain.plain_columns
    monkeypatch.setattr(plain, "_CHUNK", 500)
    monkeypatch.setattr(plain, "plain_columns", lambda *x: split.append(original(*x)) or split[0])
    monkeypatch.setattr(edge_list, "_MANY_ROWS", 0)
    quick = outcome(path)
    assert (split[0] is not None) == (name in QUICK)
    monkeypatch.undo()
    monkeypatch.setattr(plain, "top_lines", lambda text: None)
    assert quick == outcome(path)
