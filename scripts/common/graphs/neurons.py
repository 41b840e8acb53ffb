"""The C. elegans neuron graph: homeobox gene profiles, Jaccard similarity, then RMST."""

from dataclasses import dataclass
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial.distance import pdist, squareform

from dynorc import sparsify

SHEET = "Single Neuron Binary"
LABEL_COLUMNS = ["Neuron Class", "Neurotransmitter", "Neuron Type"]


@dataclass(frozen=True, eq=False)
class Neurons:
    """The published table, indexed by neuron in the table's own order."""

    classes: pd.Series  # the anatomical class
    expression: pd.DataFrame  # True where the neuron expresses the gene


def read_neurons(table_file: Path) -> Neurons:
    table = pd.read_excel(table_file, sheet_name=SHEET, index_col="Neuron")
    # The last row is no neuron: it marks the genes that no adult neuron expresses.
    table = table.drop(index="No adult Neurons").rename_axis(index="neuron")
    return Neurons(
        classes=table["Neuron Class"].rename("neuron_class"),
        expression=table.drop(columns=LABEL_COLUMNS).astype(bool),
    )


def informative_genes(expression: pd.DataFrame, max_share: float) -> pd.DataFrame:
    """The genes seen in some neurons, but in less than `max_share` of them."""
    share = expression.mean()
    return expression.loc[:, (share > 0) & (share < max_share)]


def jaccard_distances(expression: pd.DataFrame) -> NDArray[np.float64]:
    """One minus the share of their genes that two neurons have in common, as a square matrix."""
    return squareform(pdist(expression.to_numpy(), "jaccard"))


def identical_profiles(expression: pd.DataFrame) -> NDArray[np.int64]:
    """A label for each neuron, the same for those that express the same genes."""
    return np.unique(expression, axis=0, return_inverse=True)[1].ravel()


def neuron_graph(expression: pd.DataFrame, gamma: float) -> nx.Graph:
    """The RMST graph of the neurons, with their Jaccard similarity as the weight."""
    names = expression.index
    return sparsify(pd.DataFrame(1 - jaccard_distances(expression), names, names), gamma)


def read_classes(classes_file: Path) -> pd.Series:
    """Each neuron's class, from the CSV that the workflow prepares."""
    return pd.read_csv(classes_file, index_col="neuron")["neuron_class"]


def read_neuron_graph(edges_file: Path, classes_file: Path) -> nx.Graph:
    """The graph from the two CSVs that the workflow prepares, nodes in the table's order."""
    graph = nx.empty_graph(read_classes(classes_file).index)
    edges = pd.read_csv(edges_file, float_precision="round_trip")
    graph.add_weighted_edges_from(edges.itertuples(index=False))
    return graph
