"""How the communities of the power grid lie on the political map.

`places` has a row for each node, with its country, its side and its community.
"""

from collections.abc import Mapping

import pandas as pd


def region_overlaps(places: pd.DataFrame, regions: Mapping[str, list[str]]) -> pd.DataFrame:
    """For each region, the community most like it, by the Jaccard index of their nodes."""
    sizes = places["community"].value_counts()
    rows = []
    for region, countries in regions.items():
        shared = places.loc[places["country"].isin(countries), "community"].value_counts()
        overlaps = shared / (sizes[shared.index] + shared.sum() - shared)
        rows.append({"region": region, "nodes": shared.sum(), "overlap": overlaps.max()})
    return pd.DataFrame(rows)


def east_and_west(places: pd.DataFrame) -> pd.DataFrame:
    """The share of each side that lies in the eastern community, inside Germany and outside.

    The eastern community is the one that holds the most eastern nodes outside Germany.
    """
    german = places["country"] == "DEU"
    eastern = places.loc[~german & (places["side"] == "east"), "community"].mode().iloc[0]
    sides = places.assign(
        area=german.map({True: "Germany", False: "outside Germany"}),
        inside=places["community"] == eastern,
    ).query("side != 'unsure'")
    shares = sides.groupby(["area", "side"])["inside"]
    return shares.agg(nodes="size", in_eastern_community="mean").reset_index()
