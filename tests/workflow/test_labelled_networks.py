"""The real networks, from their published files, against copies that were prepared apart."""

import numpy as np
import pytest
from scipy.sparse import triu

from scripts.common.downloads.sources import read_sources
from scripts.figure_real_networks.catalogue import read_catalogue
from scripts.figure_real_networks.networks import read_network, write_network

# One for each reader, and the GML files with loops, nodes without a group and unused weights.
SAME_AS_THE_COPY = "citeseer email eurosis school olympics airports yeast_collins faces tumours"


@pytest.fixture
def prepared(shared, tmp_path):
    def prepare(name):
        entry, paths = read_catalogue()[name], (tmp_path / "edges.csv", tmp_path / "labels.csv")
        files = [shared / "data" / file for file in entry["files"].split()]
        write_network(entry["reader"], files, *paths)
        return read_network(*paths)

    return prepare


def copy_of(name, shared):
    return read_network(*(shared / f"networks/{name}.{x}.csv.gz" for x in ("edges", "labels")))


def outline(adjacency, groups):
    """Each edge by what no renumbering changes: its ends' degrees and groups, and its weight."""
    edges = triu(adjacency, format="coo")
    ends, degree = np.array(edges.coords), np.diff(adjacency.indptr)
    sizes, inside = np.bincount(groups)[groups], np.equal(*groups[ends])
    columns = (*np.sort(degree[ends], 0), *np.sort(sizes[ends], 0), inside, edges.data.round(5))
    return sorted(zip(*columns, strict=True))


@pytest.mark.parametrize("name", SAME_AS_THE_COPY.split())
def test_a_network_is_the_prepared_copy(name, prepared, shared):
    assert outline(*prepared(name)) == outline(*copy_of(name, shared))


def test_the_high_school_has_the_links_of_the_copy_whose_weights_are_times(prepared, shared):
    (ours, classes), (theirs, groups) = prepared("high_school"), copy_of("high_school", shared)
    assert outline(ours.sign(), classes) == outline(theirs.sign(), groups)
    assert ours.max() > 1


def test_the_digits_differ_from_the_copy_only_by_ties(prepared, shared):
    (ours, digits), (theirs, groups) = prepared("digits"), copy_of("digits", shared)
    assert sorted(np.bincount(digits)) == sorted(np.bincount(groups))
    assert ours.nnz == pytest.approx(theirs.nnz, rel=1e-3)
    assert np.diff(ours.indptr).min() == 10


def test_most_lines_of_the_grid_stay_within_a_country(prepared):
    grid, countries = prepared("power_grid")
    assert (len(countries), grid.nnz // 2) == (2783, 3762)
    assert 0.9 < np.equal(*countries[np.array(grid.nonzero())]).mean() < 1


def test_loops_nodes_without_a_group_and_small_parts_are_dropped(tmp_path):
    nodes = " ".join(f'node [ id {n} gt "{g}" ]' for n, g in enumerate(["a", "NA", "a", "b", "b"]))
    links = [(0, 1), (1, 2), (2, 2), (2, 5), (5, 3), (3, 4)]
    edges = " ".join(f"edge [ source {u} target {v} ]" for u, v in links)
    file, *paths = (tmp_path / name for name in ("graph.gml", "edges.csv", "labels.csv"))
    file.write_text(f"graph [ {nodes} node [ id 5 ] {edges} ]", encoding="utf-8")
    write_network("gml", [file], *paths)
    adjacency, groups = read_network(*paths)
    assert adjacency.toarray().tolist() == [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
    assert groups.tolist() == [0, 1, 0]


def test_every_file_of_a_network_has_a_source():
    files = {file for entry in read_catalogue().values() for file in entry["files"].split()}
    assert files <= set(read_sources())
