"""Fig. S1: curvature of canonical surfaces and graphs."""

from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from scripts.common.job import Job
from scripts.common.plots import style
from scripts.common.plots.canvas import Canvas
from scripts.common.plots.networks import draw_curvature, draw_nodes, frame
from scripts.common.tidy import read_table
from scripts.figure_s1.plot_surfaces import draw_parallel_geodesics, draw_parallel_transport

COLUMNS = {
    "tree": ("saddle", "hyperbolic: they spread", "#A9C3F7"),
    "grid": ("plane", "flat: they stay parallel", "#CFCFCF"),
    "clique": ("sphere", "spherical: they converge", "#F6B49B"),
}
SIDE = 1.38  # inches


def plot_figure_s1(job: Job) -> None:
    all_edges, all_nodes = read_table(job.inputs.edges), read_table(job.inputs.nodes)
    canvas = Canvas(height=3.75)
    canvas.heading(0.05, 0.17, "a", "Ricci curvature on a manifold")
    drawing = canvas.axes(0.1, 0.6, 1.95, 1.95)
    draw_parallel_transport(drawing)
    note = (
        "Move $x$ and $y$ along parallel vectors\n"
        "on the unit circles of their tangent\n"
        "planes. The curvature is positive if\n"
        "$d' < d$, on average over directions."
    )
    drawing.text(
        0.5, -0.07, note, transform=drawing.transAxes, ha="center", va="top", linespacing=1.4
    )

    title = rf"Dynamical curvature of graphs at $\tau$ = {job.params.time:g} (raw units)"
    canvas.heading(2.2, 0.17, "b", title)
    canvas.heading(2.2, 2.02, "c", "Geodesics that start parallel, on surfaces")
    extent = all_edges["kappa"].abs().max()
    kappa = ScalarMappable(Normalize(-extent, extent), style.DIVERGING)
    for column, (graph, (shape, behaviour, colour)) in enumerate(COLUMNS.items()):
        left = 2.27 + column * (SIDE + 0.05)
        nodes = all_nodes[all_nodes["graph"] == graph].set_index("node")
        edges = all_edges[all_edges["graph"] == graph]
        axes = canvas.axes(left, 0.25, SIDE, SIDE)
        frame(axes, all_nodes)
        width = 0.6 if graph == "clique" else 1.1
        draw_curvature(axes, nodes, edges, kappa, node_size=0, edge_width=width)
        fill = kappa.to_rgba(nodes["kappa"])
        draw_nodes(
            axes, nodes, fill, {"tree": 6, "grid": 11, "clique": 22}[graph], edgecolors=style.BLACK
        )
        inner = edges.loc[edges["interior"], "kappa"].mean()
        axes.set_title(rf"{graph}: $\kappa = {inner:.2f}$ inside", y=-0.14)

        axes = canvas.axes(left, 2.1, SIDE, 1.25)
        draw_parallel_geodesics(axes, shape, colour)
        axes.set_title(behaviour, y=-0.15)
    canvas.colour_bar(kappa, r"curvature $\kappa$", 6.6, 0.3, 0.06, 1.28)
    style.save(canvas.figure, job)
