"""The scans and tables of Fig. 4, against answers known beforehand."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from scripts.common.configuration import load_config
from scripts.common.graphs import four_blocks, power_grid
from scripts.common.job import Job, Named
from scripts.common.methods.scores import variation_of_information
from scripts.common.scan_record import ScanRecord
from scripts.figure_4 import countries, geometric_scans
from scripts.figure_4.class_merges import class_merges
from scripts.figure_4.grid_regions import east_and_west, region_overlaps
from scripts.figure_4.plot import MAP_COLOURS, map_colours

QUICK = load_config({"preset": "quick"}, Path(__file__).resolve().parents[2])
EASTERN = QUICK["figure_4"]["eastern_countries"]


@pytest.fixture(scope="module")
def europe():
    return countries.read_countries()


def run(function, params, inputs=(), **outputs):
    function(Job(inputs=Named(inputs), outputs=Named(outputs), params=Named(params)))


def test_figure_4a_finds_the_four_blocks_and_then_the_two(tmp_path):
    graphs, scan_file = tmp_path / "graphs", tmp_path / "scan"
    run(four_blocks.four_blocks, QUICK["figure_1"]["four_blocks"], graphs=graphs)
    settings = QUICK["figure_4"]
    outputs = {"scans": [scan_file], "curvature": tmp_path / "curvature"}
    run(
        geometric_scans.scan_four_blocks,
        settings["scan_four_blocks"],
        {"graphs": graphs},
        **outputs,
    )

    scan, blocks = ScanRecord.load(scan_file), four_blocks.load_graphs(graphs)[0].blocks
    centres = sorted(plateau.centre for plateau in scan.stable_scales(**settings["stable_scales"]))
    assert variation_of_information(scan.labels[centres[0]], blocks) == 0
    assert variation_of_information(scan.labels[centres[-1]], blocks // 2) == 0


def test_cities_fall_in_their_country_and_on_their_side(europe):
    # Approximate coordinates in the European equal-area projection, in kilometres.
    cities = pd.DataFrame(
        [
            ("Madrid", 3159, 2030, "ESP", "west"),
            ("Paris", 3760, 2889, "FRA", "west"),
            ("Prague", 4637, 3008, "CZE", "east"),
            ("Erfurt", 4393, 3097, "DEU", "east"),
            ("Hanover", 4303, 3251, "DEU", "west"),
            ("Munich", 4438, 2781, "DEU", "west"),
            ("Helmstedt", 4390, 3236, "DEU", "unsure"),
        ],
        columns=["node", "x", "y", "country", "side"],
    )
    places = countries.locate(cities.assign(x=1000 * cities.x, y=1000 * cities.y), europe, EASTERN)
    assert places[["country", "side"]].to_dict() == cities[["country", "side"]].to_dict()


def test_the_grid_lies_on_land_in_this_projection_and_not_when_moved(shared, europe):
    nodes = power_grid.read_coordinates(shared / "data" / "UCTE_nodes.txt").reset_index()
    assert countries.locate(nodes, europe, EASTERN).km_offshore.max() < 2
    moved = nodes[::10].assign(x=nodes.x + 20_000)
    assert countries.locate(moved, europe, EASTERN).km_offshore.max() > 10


def test_a_region_is_matched_by_the_community_most_like_it():
    places = pd.DataFrame({"country": list("AABBCCCC"), "community": [0, 0, 0, 1, 1, 1, 1, 1]})
    overlaps = region_overlaps(places, {"first": ["A", "B"], "second": ["C"]})
    assert overlaps["overlap"].tolist() == [3 / 4, 4 / 5]


def test_germany_does_not_choose_the_eastern_community_that_it_is_tested_against():
    places = pd.DataFrame(
        [("POL", "east", 0), ("FRA", "west", 1), ("DEU", "west", 1), ("DEU", "unsure", 0)]
        + [("DEU", "east", 1)] * 3
        + [("DEU", "east", 0)],
        columns=["country", "side", "community"],
    )
    shares = east_and_west(places).set_index(["area", "side"])["in_eastern_community"]
    assert shares["Germany"].to_dict() == {"east": 0.25, "west": 0}
    assert shares["outside Germany"].to_dict() == {"east": 1, "west": 0}


def test_merges_are_ranked_by_the_pairs_of_neurons_they_join():
    labels, classes = np.array([0, 0, 0, 0, 1, 1, 2, 3]), np.array(list("BABCCCAD"))
    merges = class_merges(labels, classes, named=[["D", "A"]])
    assert merges.to_numpy().tolist() == [["A+B", 2, 2 / 4], ["B+C", 2, 2 / 6], ["A+D", 0, 0]]


def test_no_two_communities_share_a_colour_and_the_small_ones_have_none():
    communities = pd.Series(np.repeat(np.arange(30), np.arange(1, 31)))
    colours = map_colours(communities).groupby(communities).first()
    coloured = colours[colours >= 0]
    assert coloured.is_unique
    assert coloured.index.tolist() == list(range(31 - len(MAP_COLOURS), 30))
    assert (map_colours(communities[communities < 4]) == -1).all()
