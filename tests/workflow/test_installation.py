"""The versions that may be installed, and the surroundings in which the tests run."""

import os
import re
import signal
import subprocess
import sys
import tomllib
import warnings
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from scripts.conda_environment import ENVIRONMENT, environment

ROOT = Path(__file__).parents[2]


def test_the_scipy_that_does_not_sum_duplicate_entries_is_excluded():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    [scipy] = (r for r in map(Requirement, project["dependencies"]) if r.name == "scipy")
    assert "1.13.0" not in scipy.specifier


@pytest.mark.parametrize(
    ("system", "machine", "has_wheel"),
    [
        ("linux", "x86_64", True),
        ("darwin", "arm64", True),
        ("linux", "aarch64", False),
        ("darwin", "x86_64", False),
    ],
)
def test_pygenstability_is_pinned_only_where_it_has_a_wheel(system, machine, has_wheel):
    pins = re.findall(r"^(\w.*?)(?: \\)?$", (ROOT / "envs/run.txt").read_text("utf-8"), re.M)
    place = {"sys_platform": system, "platform_machine": machine}
    names = [x.name for x in map(Requirement, pins) if not x.marker or x.marker.evaluate(place)]
    assert ("pygenstability" in names) == has_wheel
    assert names.count("numba") == names.count("networkit") == 1


def test_the_conda_environment_has_the_pins(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert "- snakemake==" in environment()
    assert ENVIRONMENT.read_text(encoding="utf-8") == environment(), "run `make environment`"


@pytest.mark.parametrize("version", [(3, 10), (3, 15)])
def test_an_unsupported_python_is_refused_before_anything_is_installed(tmp_path, version):
    (tmp_path / "sitecustomize.py").write_text(
        f"import sys; sys.version_info = {version}", encoding="utf-8"
    )
    done = subprocess.run(
        ["sh", "scripts/install.sh", tmp_path / "venv", "envs/run.txt"],
        cwd=ROOT,
        env=os.environ | {"PYTHON": sys.executable, "PYTHONPATH": str(tmp_path)},
        capture_output=True,
        encoding="utf-8",
        timeout=60,
    )
    assert done.returncode == 1 and "needs Python 3.11 to 3.14" in done.stderr
    assert not (tmp_path / "venv").exists()


def test_control_c_is_heard():
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)


def test_it_is_heard_too_when_a_script_starts_the_tests_in_the_background():
    script = '"$0" -m pytest -q -p no:cacheprovider "$1::test_control_c_is_heard" & wait $!'
    done = subprocess.run(["sh", "-c", script, sys.executable, __file__], capture_output=True)
    assert done.returncode == 0, done.stdout


def test_the_escape_sequences_in_cdlibs_docstrings_are_not_reported():
    with warnings.catch_warnings(record=True) as shown:
        compile(r'"""\{"""', "cdlib/evaluation/fitness.py", "exec")
        warnings.warn("another warning", stacklevel=1)
    assert [str(warning.message) for warning in shown] == ["another warning"]
