"""The files in data/inputs/layouts: each gives its counts, or else a refusal for its cause."""

import csv
import re
from pathlib import Path

import pytest

from dynorc.contexts import holding
from dynorc.errors import DynorcError
from dynorc.io.options import Options
from dynorc.io.reader import read
from dynorc.messages import AS_FLAGS

FOLDER = Path(__file__).parent / "data" / "inputs" / "layouts"
CASES = list(csv.DictReader((FOLDER / "cases.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
REFUSED_THOUGH_COUNTED = ["stray_nul.csv", "road_metadata.tntp"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_case(case):
    flags = re.findall(r"--(\w+) (\w+)", case["options"])
    options = Options(**{name: None if value == "none" else value for name, value in flags})
    path = FOLDER / case["file"]
    if case["nodes"] and case["file"] not in REFUSED_THOUGH_COUNTED:
        reading = read(path, options)
        network, said = reading.network(), reading.summary()
        assert (len(network.nodes), len(network.edges)) == (int(case["nodes"]), int(case["edges"]))
        assert network.weight.sum() == pytest.approx(float(case["total_weight"]))
    else:
        with holding(AS_FLAGS, True), pytest.raises(DynorcError) as refusal:
            read(path, options).network()
        said = str(refusal.value).removeprefix(str(path))
        assert re.search(case["refusal"], said, re.IGNORECASE)
    assert not case["never"] or not re.search(case["never"], said, re.IGNORECASE)
