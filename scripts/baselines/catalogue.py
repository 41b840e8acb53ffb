"""Every baseline: where its adapter is, its name in figures, its paper, and whose code runs.

Adapters are loaded by name, so that a job depends only on the code of the methods it runs.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module
from itertools import product
from typing import Any

OURS = "this project"


@dataclass(frozen=True)
class Baseline:
    title: str
    source: str
    code: str
    module: str | None = None  # where it is not named after the method


def _igraph(title: str, source: str) -> Baseline:
    return Baseline(title, source, "igraph", "igraph_methods")


BASELINES = {
    "louvain": _igraph("Modularity", "Blondel et al. (2008)"),
    "belief_propagation": Baseline("Belief propagation", "Zhang and Moore (2014)", OURS),
    "belief_propagation_cdlib": Baseline(
        "Belief propagation, as in cdlib", "Zhang and Moore (2014)", OURS, "belief_propagation"
    ),
    "spectral": Baseline("Spectral", "Chung (1997)", "scikit-learn"),
    "girvan_newman": _igraph("Girvan–Newman", "Girvan and Newman (2002)"),
    "infomap": _igraph("Infomap", "Rosvall and Bergstrom (2008)"),
    "ricci_flow": Baseline("Ricci flow", "Ni et al. (2019)", OURS),
    "spinglass": _igraph("Spinglass", "Reichardt and Bornholdt (2006)"),
    "markov_stability": Baseline("Markov stability", "Delvenne et al. (2010)", "PyGenStability"),
    "markov_clustering": Baseline(
        "Markov clustering", "Enright et al. (2002)", "markov_clustering"
    ),
    "percomvc": Baseline("PercoMVC", "Kasoro et al. (2019)", "cdlib"),
    "label_propagation": _igraph("Label propagation", "Raghavan et al. (2007)"),
    "walktrap": _igraph("Walktrap", "Pons and Latapy (2006)"),
    "edmot": Baseline("EdMot", "Li et al. (2019)", "karateclub", "karate_club"),
    "m_nmf": Baseline("M-NMF", "Wang et al. (2017)", "karateclub", "karate_club"),
    "greedy_modularity": _igraph("Greedy modularity", "Clauset et al. (2004)"),
    "wavelets": Baseline("Wavelets", "Tremblay and Borgnat (2014)", OURS),
    "bethe_hessian": Baseline("Bethe Hessian", "Saade et al. (2014)", OURS),
    "hierarchical": Baseline("Hierarchical clustering", "Sokal and Michener (1958)", "SciPy"),
}


def variants(name: str, settings: Mapping[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """The title and parameters of each run of a method: one for each value that a list gives."""
    swept = {key: values for key, values in settings.items() if isinstance(values, list)}
    for values in product(*swept.values()):
        chosen = dict(zip(swept, values, strict=True))
        suffix = "".join(
            f", {key.replace('_', ' ')} {value if isinstance(value, str) else format(value, 'g')}"
            for key, value in chosen.items()
        )
        yield BASELINES[name].title + suffix, {**settings, **chosen}


def adapter(name: str) -> Callable[..., Any]:
    return getattr(import_module(f"scripts.baselines.{BASELINES[name].module or name}"), name)
