"""A toy of two figures on the real Snakefile and runner, and the ways in which a user runs it."""

import fcntl
import hashlib
import os
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
MACHINERY = [
    ".gitignore",
    "Makefile",
    "Snakefile",
    "envs/environment.yaml",
    "envs/run.txt",
    "profiles/*/*",
    "rules/common.smk",
    "rules/claims.smk",
    "rules/downloads.smk",
    "rules/messages.smk",
    "scripts/__init__.py",
    "scripts/audit/*.py",
    "scripts/common/*.*",
    "scripts/common/*/*.py",
    "src/dynorc/__init__.py",
]
TOY_DATA = b"the data"


def closed_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Project:
    def __init__(self, path):
        self.path = path
        own = re.compile(r"PYTHONPATH|MAKE.*|MFLAGS|ARGS|CORES|PRESET|GIT_.*|.*_proxy", re.I)
        self.environment = {key: value for key, value in os.environ.items() if not own.match(key)}
        self.environment["DYNORC_DATA"] = str(path / "results/by_hand")

    def __truediv__(self, name):
        return self.path / name

    def run(self, *command, status=0):
        """What the command printed. Whether it should fail or not, it shows no traceback."""
        done = subprocess.run(
            command,
            cwd=self.path,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        )
        assert done.returncode == status, done.stdout
        assert "Traceback" not in done.stdout, done.stdout
        return done.stdout

    def snakemake(self, *arguments, status=0):
        return self.run(sys.executable, "-m", "snakemake", "-c1", *arguments, status=status)

    def planned(self, *arguments):
        """The rules that would run, leaving out those that only name a target."""
        rules = re.findall(r"rule (\w+):\n(?: .*\n)*? +output:", self.snakemake("-n", *arguments))
        return set(rules)

    def audit(self, *arguments, status=0):
        return self.run(sys.executable, "-m", "scripts.audit", *arguments, status=status)

    def make(self, *arguments, status=0):
        """With the environment that runs the tests, taken as installed."""
        venv = sys.prefix
        return self.run(
            "make", f"VENV={venv}", "-o", f"{venv}/installed-run", *arguments, status=status
        )

    def commit(self):
        git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.org")
        self.run(*git, "add", "--all")
        self.run(*git, "-c", "commit.gpgsign=false", "commit", "--quiet", "--message", "Change")

    def append(self, name, text="\nEDITED = bool(1)\n"):
        with (self / name).open("a", encoding="utf-8") as file:
            file.write(text)

    def replace(self, name, old, new):
        content = (self / name).read_text(encoding="utf-8")
        assert old in content
        (self / name).write_text(content.replace(old, new), encoding="utf-8")


def create_toy(path):
    for source in (found for pattern in MACHINERY for found in ROOT.glob(pattern)):
        target = path / source.relative_to(ROOT)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, target)
    shutil.copytree(Path(__file__).with_name("toy"), path, dirs_exist_ok=True)
    project = Project(path)
    project.append("scripts/common/layout.py", "SUPPLEMENTARY_TABLES = ()\n")
    digest, url = hashlib.sha256(TOY_DATA).hexdigest(), f"http://127.0.0.1:{closed_port()}/toy.txt"
    sources = f"file\tsha256\turl\tcredit\ntoy.txt\t{digest}\t{url}\tThe toy's makers\n"
    project.append("scripts/common/downloads/sources.tsv", sources)
    (project / "results/by_hand").mkdir(parents=True)
    (project / "results/by_hand/toy.txt").write_bytes(TOY_DATA)
    project.run("git", "init", "--quiet")
    project.commit()
    return project


@pytest.fixture
def unreachable_url():
    return f"http://127.0.0.1:{closed_port()}/file"


@pytest.fixture
def fresh_toy(tmp_path):
    return create_toy(tmp_path / "a folder")


@pytest.fixture(scope="session")
def published_toy(tmp_path_factory):
    """Run and published once, however many workers run the tests."""
    folder = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        folder = folder.parent
    with (folder / "toy.lock").open("wb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "toy").exists():
            shutil.rmtree(folder / "unfinished_toy", ignore_errors=True)
            project = create_toy(folder / "unfinished_toy")
            project.make("paper", "CORES=2")
            project.make("publish")
            project.commit()
            project.path.rename(folder / "toy")
    return folder / "toy"


@pytest.fixture
def toy(published_toy, tmp_path):
    """The test's own copy of the published toy."""
    return Project(shutil.copytree(published_toy, tmp_path / "copy"))


@pytest.fixture
def checkout():
    """The real project, for commands that change nothing."""
    return Project(ROOT)


@pytest.fixture
def project(tmp_path):
    """The real workflow and the published run, with results of its own."""
    (tmp_path / "project/results").mkdir(parents=True)
    names = "Makefile Snakefile config.yaml envs profiles results/published rules scripts src"
    for name in names.split():
        (tmp_path / "project" / name).symlink_to(ROOT / name)
    return Project(tmp_path / "project")
