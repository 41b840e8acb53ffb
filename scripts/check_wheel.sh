#!/bin/sh
# Installs the wheel with no extras in an environment of its own under build/, and checks that it
# clusters a file, and that each adapter says what to install. Needs a package index.
set -eu
uv=${UV:-uv}
folder=$PWD/build/wheel
unset PYTHONPATH

rm -rf "$folder"
"$uv" build --quiet --wheel --out-dir "$folder"
"$uv" venv --quiet --python "${PYTHON:-python3}" "$folder/venv"
"$uv" pip install --quiet --python "$folder/venv" --constraint envs/run.txt "$folder"/*.whl
cd "$folder"
venv/bin/python - <<'PYTHON'
import csv
import subprocess

import networkx as nx

import dynorc
from dynorc import *

nx.write_edgelist(nx.ring_of_cliques(4, 6), "cliques.txt", data=False)
subprocess.run(["venv/bin/dynorc", "cluster", "cliques.txt", "--out", "scales"], check=True)
with open("scales/communities.csv", encoding="utf-8") as table:
    found = {(int(row["node"]) // 6, row["scale_1"]) for row in csv.DictReader(table)}
assert len(found) == len({label for _, label in found}) == 4, found

uses = {"scikit-learn": lambda: dynorc.CurvatureClustering(), "anndata": lambda: cluster_anndata(0)}
for package, use in uses.items():
    try:
        use()
    except ImportError as error:
        assert f"pip install '{package}" in str(error), error
    else:
        raise SystemExit(f"{package} was installed with the wheel")
print("The wheel clusters with no extras, and the adapters say what to install.")
PYTHON
