"""The tables behind Fig. S1b. Panels a and c are drawings."""

from scripts.common.job import Job
from scripts.common.raw import load_raw
from scripts.common.tidy import write_table


def figure_s1b(job: Job) -> None:
    result = load_raw(job.inputs.curvature)
    ends = result.edges.melt(["graph", "kappa"], ["source", "target"], value_name="node")
    means = ends.groupby(["graph", "node"])["kappa"].mean()
    nodes = result.nodes.join(means, on=["graph", "node"])
    write_table(result.edges.round(9), job.outputs.edges, digits=5)
    write_table(nodes.round(9), job.outputs.nodes, digits=5)
