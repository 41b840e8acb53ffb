"""From the downloads to plain tables of nodes and edges."""

import networkx as nx
import pandas as pd

from scripts.common.graphs import neurons, power_grid
from scripts.common.job import Job
from scripts.common.tidy import write_table


def prepare_power_grid(job: Job) -> None:
    grid = power_grid.read_power_grid(job.inputs.edges)
    coordinates = power_grid.read_coordinates(job.inputs.nodes).loc[list(grid)]
    write_table(coordinates.reset_index(), job.outputs.nodes)
    write_table(nx.to_pandas_edgelist(grid), job.outputs.edges)


def prepare_neurons(job: Job) -> None:
    table = neurons.read_neurons(job.inputs.table)
    kept = neurons.informative_genes(table.expression, job.params.max_share)
    graph = neurons.neuron_graph(kept, job.params.gamma)
    counts = {
        "neurons": len(graph),
        "genes": table.expression.shape[1],
        "kept genes": kept.shape[1],
        "classes": table.classes.nunique(),
        "edges": graph.number_of_edges(),
    }
    write_table(nx.to_pandas_edgelist(graph), job.outputs.edges, digits=17)
    write_table(table.classes.reset_index(), job.outputs.classes)
    write_table(kept.astype(int).reset_index(), job.outputs.genes)
    write_table(pd.DataFrame(counts.items(), columns=["quantity", "count"]), job.outputs.counts)
