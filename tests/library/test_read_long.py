"""A long table, whose body Arrow splits, gives the graph and the messages of its cells."""

import random
import subprocess
import sys

import pytest

from dynorc.errors import DynorcError
from dynorc.io import tables
from dynorc.io.options import Options
from dynorc.io.reader import read_all

ROWS = 1400
NAMES = ["{}", "{}", "n{}", "{:04}", "77{:06}", "Zoë {}", "{}.0", "@{}", "http://x/{}#a"]
# Each is put in the place of one row. It gets that row's cells, and those of the first row.
FAULTS = [
    lambda row, top: [],
    lambda row, top: [""] * len(row),
    lambda row, top: top,
    lambda row, top: row[:1],
    lambda row, top: row[:-1],
    lambda row, top: [*row, "x"],
    lambda row, top: [*row, ""],
    lambda row, top: ["", *row[1:]],
    lambda row, top: [row[0], "", *row[2:]],
    lambda row, top: [*row[:-1], ""],
    lambda row, top: [*row[:-1], "n/a"],
    lambda row, top: [*row[:-1], "-1"],
    lambda row, top: [*row[:-1], "1_0"],
    lambda row, top: [*row[:-1], f"{row[-1]} # note"],
    lambda row, top: [f"# {row[0]}", *row[1:]],
    lambda row, top: [f" {cell}\u00a0" for cell in row],
    lambda row, top: [f"0{row[0]}", *row[1:]],
    lambda row, top: ['"Al" Y', *row[1:]],
    lambda row, top: ['"a,;b""c"', *row[1:]],
    lambda row, top: ['"two\nlines"', *row[1:]],
    lambda row, top: ["source", *row[1:]],
    lambda row, top: [row[1], row[1], *row[2:]],
]


def random_table(draw):
    separator, name = draw.choice([",", ",", ";", "\t", " ", "  ", "|", ", "]), draw.choice(NAMES)
    quote = '"{}"' if draw.random() < 0.2 or (" " in name and not separator.strip(" ")) else "{}"
    size = draw.choice([60, 500, 5000])
    ends = [divmod(x, size) for x in draw.sample(range(size**2), ROWS)]
    weight = draw.choice([lambda u, v: 1 + u * v % 7, lambda u, v: (1 + u + v) / 8])
    columns = {
        "": draw.choice([None, None, None, range(ROWS)]),
        "time": draw.choice([None, None, None, None, [at // 9 for at in range(ROWS)]]),
        draw.choice(["source", "kinase", "From Bus"]): [name.format(u) for u, _ in ends],
        draw.choice(["target", "To Bus"]): [name.format(v) for _, v in ends],
        draw.choice(["weight", "score"]): draw.choice([None, [weight(*x) for x in ends]]),
        "kind": draw.choice([None, None, [draw.choice(["a", "b", "b", ""]) for _ in ends]]),
    }
    columns = {title: cells for title, cells in columns.items() if cells}
    rows = [[quote.format(x) for x in row] for row in zip(*columns.values(), strict=True)]
    if draw.random() < 0.6:
        rows.insert(0, [f'"{x}"' if " " in x else x for x in columns])
    if draw.random() < 0.6:
        at = draw.choice([5, 1300, 1300, -1])
        rows[at] = draw.choice(FAULTS)(rows[at], rows[0])
    opening = draw.choice(["", "", "", "# A graph\n", "#", "My survey\n\n", f"{size} {ROWS}\n"])
    text = opening + "\n".join(map(separator.join, rows)) + draw.choice(["", "\n", "\n\n"])
    return text.replace(".", ",") if separator == ";" else text


def outcome(path, options):
    try:
        readings = read_all(path, Options(**options))
    except DynorcError as error:
        return str(error)
    return [
        (
            key,
            x.summary(),
            x.table.nodes,
            x.table.pairs.tolist(),
            [*map(list, x.table.columns.values())],
        )
        for key, x in readings.items()
    ]


@pytest.fixture
def both_ways(tmp_path, monkeypatch):
    """Checks that the two outcomes agree, and says whether Arrow had split the body."""

    def both_ways(text, **options):
        (path := tmp_path / "edges").write_text(text, encoding="utf-8")
        monkeypatch.setattr(tables, "_LONG", len(text))
        expected = outcome(path, options)
        monkeypatch.setattr(tables, "_LONG", 0)
        assert outcome(path, options) == expected
        return isinstance(expected, list) and tables.split_text(text).body is not None

    return both_ways


def test_random_tables(both_ways):
    seeds = range(25)
    options = [{}, {}, {"weight": None}, {"merge": "sum"}, {"by": "kind"}, {"directed": True}]
    draws = map(random.Random, seeds)
    assert sum(both_ways(random_table(x), **x.choice(options)) for x in draws) > len(seeds) / 5


@pytest.mark.parametrize("last", ["7 9 0", "7 9 2,5", "7 9", "0 9 1", "7 9 x", "% cut short"])
def test_matrix_market(both_ways, last):
    rows = "".join(f"{at + 2} {at // 3 + 1} {at % 9}.5\n" for at in range(ROWS))
    both_ways(
        f"%%MatrixMarket matrix coordinate real symmetric\n2000 2000 {ROWS + 1}\n{rows}{last}"
    )


def test_lists_of_neighbours_are_still_refused(both_ways):
    ring = [[(at + step) % ROWS + 1 for step in (0, -2, -1, 1, 2)] for at in range(ROWS)]
    assert not both_ways("".join(f"{a} {b} {c} {d} {e}\n" for a, b, c, d, e in ring))
    metis = "".join(f"{b} {c} {d} {e}\n" for _, b, c, d, e in ring)
    assert not both_ways(f"{ROWS} {2 * ROWS}\n{metis}")


def test_pandas_is_not_imported(tmp_path):
    rows = "".join(f'"n{at}",{at // 2},{at % 9}.5\n' for at in range(30_000))
    (tmp_path / "edges").write_text(f"from,to,weight\n\n{rows}\n", encoding="utf-8")
    script = (
        "import sys; from dynorc.io.reader import Options, read; read(sys.argv[1], Options());"
        "assert 'pyarrow' in sys.modules and 'pandas' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path / "edges"], check=True)
