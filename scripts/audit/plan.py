"""Ask Snakemake what it would run."""

import re
import subprocess
import sys
from collections import defaultdict

from scripts.audit.chain import AuditError


def planned_jobs(
    *config: str, target: str = "all", everything: bool = False
) -> dict[str, list[dict[str, str]]]:
    """The wildcards of each job that the target still needs, or of every job, by rule."""
    command = [sys.executable, "-m", "snakemake", target, "--dry-run", "--cores", "1", "--nocolor"]
    command += ["--forceall"] * everything + ["--config", *config]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    text = done.stdout + done.stderr
    jobs = defaultdict(list)
    for rule, lines in re.findall(r"^(?:local)?rule (\w+):\n((?: .*\n)+)", text, re.M):
        fields = dict(re.findall(r"^ +(\w+): (.*)", lines, re.M))
        if "output" in fields:  # not merely the name of a target
            jobs[rule].append(dict(re.findall(r"(\w+)=([^,]*)", fields.get("wildcards", ""))))
    # Never take output that we cannot read for an empty plan.
    if done.returncode or not (jobs or "Nothing to be done" in text):
        raise AuditError(f"Snakemake could not plan the run:\n{text[-2000:]}")
    return jobs
