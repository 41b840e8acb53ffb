import json
import random
import time
from pathlib import Path

from dynorc.solver import solve


def draw(job):
    values = [solve(random.random()) for _ in range(job.params.draws)]
    job.outputs.draws.write_text(json.dumps(values), encoding="utf-8")


def measure(job):
    job.outputs.size.write_text("half", encoding="utf-8")
    if Path("results/hold").exists():  # a test is about to kill the run
        Path("results/waiting").touch()
        time.sleep(60)
    job.outputs.size.write_text(f"[{job.inputs.file.stat().st_size}]", encoding="utf-8")
