"""Paired differences between our method and each other one, for the tables and the claims."""

from collections.abc import Iterable

import pandas as pd

from scripts.common.claims.judging import mean_of


def paired(rows: pd.DataFrame, key: str, measure: str) -> pd.DataFrame:
    """The columns `ours` and `theirs`, on the networks where both ran. Ours is the first key."""
    values = rows.pivot(index="network", columns="key", values=measure)
    return pd.DataFrame({"ours": values[rows["key"].iloc[0]], "theirs": values[key]}).dropna()


def leads(rows: pd.DataFrame, measures: Iterable[str]) -> pd.DataFrame:
    """For each measure and method: the two means, and our lead with its 95% interval."""
    found = []
    for measure in measures:
        for key, method in rows[["key", "method"]].drop_duplicates().to_numpy():
            pairs = paired(rows, key, measure)
            differences = pairs["ours"] - pairs["theirs"]
            lead = mean_of(differences)
            found.append(
                {"measure": measure, "key": key, "method": method, "networks": len(pairs)}
                | pairs.mean().to_dict()
                | {"lead": lead.mean, "standard_error": lead.error, "margin": lead.margin}
                | {"ahead": (differences > 0).sum(), "behind": (differences < 0).sum()}
            )
    return pd.DataFrame(found)
