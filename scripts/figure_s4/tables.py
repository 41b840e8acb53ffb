"""The tables behind Fig. S4: one for each of the paper's ways to compute the transport."""

from scripts.common.job import Job
from scripts.common.raw import load_raw
from scripts.common.tidy import write_table


def figure_s4abc(job: Job) -> None:
    timings = load_raw(job.inputs.timings).timings.round({"error": 7})
    timings["seconds_per_edge"] = timings["seconds"] / timings["edges"]
    for way, rows in timings.groupby("way"):
        write_table(rows, job.outputs[way], digits=5)
