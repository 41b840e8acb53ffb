import json
import time


def tabulate(job):
    values = [value for path in job.inputs.raw for value in json.loads(path.read_bytes())]
    rows = "".join(f"{value:.7g},{time.time()}\n" for value in values)
    job.outputs.table.write_text(f"value,seconds\n{rows}", encoding="utf-8")
