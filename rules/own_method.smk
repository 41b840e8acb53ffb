# The user's own method beside the published scores: --config method=FILE.py

from scripts.audit.snapshot import read_manifest
from scripts.common.claims.claim import read_rows
from scripts.common.offline import unreachable
from scripts.own_method.source import source_hash

OWN_METHOD = config["own_method"]
PUBLISHED = {
    "benchmark_runs": "results/published/tables/figure_s2_runs.csv",
    "neuron_scores": [
        f"results/published/tables/{name}.csv" for name in ("figure_s3a", "control_3")
    ],
}
OWN_GRAPHS = data("own_method/{benchmark}.npz")
OWN_NEURONS = {name: data(f"own_method/neuron_{name}.csv") for name in ("edges", "classes")}
OWN_TRIAL = raw("own_method_trial.npz")
# The hash reruns the jobs, and the path enters no record.
METHOD_FILE = {
    **only(OWN_METHOD, "parameters", "limit_seconds"),
    "sha256": lambda wildcards: source_hash(users_path("method").absolute()),
    "unrecorded": {"path": str(users_path("method"))},
}
PUBLISHED_SEED = {"published_seed": lambda wildcards: read_manifest()["seed"]}

if config["method"] is not None:
    require_users_file("method")
elif wanted("own_method"):
    stop("own_method needs a file: snakemake own_method --cores 2 --config method=FILE.py")

REAL_SCORES = Path("results/published/tables/figure_real_networks_communities.csv")
OWN_NETWORKS = [row["network"] for row in read_rows(REAL_SCORES)] if REAL_SCORES.is_file() else []
OWN_NETWORKS = [name for name in NETWORKS if name in OWN_NETWORKS][: OWN_METHOD["networks"]]
OWN_DOWNLOADS = {
    "neurons": ["Table_3.xlsx"],
    "real_networks": [file for name in OWN_NETWORKS for file in NETWORKS[name]["files"].split()],
}
OWN_DATA_SETS = list(OWN_METHOD["data_sets"])
if "real_networks" in OWN_DATA_SETS and not OWN_NETWORKS and wanted("own_method"):
    OWN_DATA_SETS.remove("real_networks")
    NOTES.append("Left out, since the published run has no scores on them: real_networks.")
for name in list(OWN_DATA_SETS) if wanted("own_method") else ():
    try:
        if cause := unreachable(OWN_DOWNLOADS.get(name, ())):
            OWN_DATA_SETS.remove(name)
            NOTES.append(f"Left out for want of the real data: {name}. The reason: {cause}")
    except JobError as error:
        stop(error)
if not OWN_DATA_SETS:
    stop(" ".join(NOTES))

OWN_SCORES = {}
for name in ("block_model", "lfr"):
    if name in OWN_DATA_SETS:
        OWN_SCORES[f"{name}_graphs"] = OWN_GRAPHS.format(benchmark=name)
        OWN_SCORES[name] = [
            raw(f"own_method_benchmark/{name}/{batch}.npz") for batch in range(OWN_METHOD["parts"])
        ]
if "neurons" in OWN_DATA_SETS:
    OWN_SCORES["neurons"] = raw("own_method_neurons.npz")
if "real_networks" in OWN_DATA_SETS and OWN_NETWORKS:
    OWN_SCORES |= {
        "real_networks": raw("own_method_real_networks.npz"),
        "real_scores": str(REAL_SCORES),
    }

SHOWN_AT_THE_END["own_method"] = ("tabulate_own_method",)


rule own_method:
    """The method in the file given as `method`, drawn and tabulated beside the published scores."""
    input:
        figure_files("own_method"),
        table("own_method"),


rule own_method_graphs:
    """Draw the published run's graphs of one benchmark again."""
    input:
        record="results/published/records/benchmark_graphs,benchmark={benchmark}.json",
    output:
        graphs=OWN_GRAPHS,
    params:
        settings(only(OWN_METHOD, "graphs")),
    shell:
        call("own_method.graphs")


rule own_method_neuron_graph:
    """Build the published run's graph of the neurons again."""
    input:
        record="results/published/records/prepare_neurons.json",
        table=download("Table_3.xlsx"),
    output:
        **OWN_NEURONS,
        genes=data("own_method/neuron_genes.csv"),
        counts=data("own_method/neuron_counts.csv"),
    shell:
        call("own_method.graphs")


rule own_method_trial:
    """Try the method on one graph, and stop the run if it raises, hangs or breaks the contract."""
    input:
        graphs=OWN_GRAPHS.format(benchmark="block_model"),
    output:
        trial=OWN_TRIAL,
    priority: 100
    params:
        settings(**(METHOD_FILE | {"limit_seconds": OWN_METHOD["trial_seconds"]})),
    shell:
        call("own_method.runs")


rule own_method_benchmark:
    """Run and score the method on one part of a benchmark's graphs."""
    input:
        trial=OWN_TRIAL,
        graphs=OWN_GRAPHS,
    output:
        scores=raw("own_method_benchmark/{benchmark}/{batch}.npz"),
    resources:
        runtime=240,
    params:
        settings(only(OWN_METHOD, "parts"), **METHOD_FILE),
    shell:
        call("own_method.runs")


rule own_method_neurons:
    """Run and score the method on the neurons, several times over."""
    input:
        **OWN_NEURONS,
        trial=OWN_TRIAL,
        published=PUBLISHED["neuron_scores"][0],
    output:
        scores=raw("own_method_neurons.npz"),
    resources:
        runtime=240,
    params:
        settings(only(OWN_METHOD, "repeats"), **PUBLISHED_SEED, **METHOD_FILE),
    shell:
        call("own_method.runs")


rule own_method_real_networks:
    """Run and score the method on the real networks whose scores are published."""
    input:
        **{part: expand(path, network=OWN_NETWORKS) for part, path in REAL_NETWORK.items()},
        trial=OWN_TRIAL,
        published=str(REAL_SCORES),
    output:
        scores=raw("own_method_real_networks.npz"),
    resources:
        runtime=240,
    params:
        settings(only(OWN_METHOD, "repeats"), **METHOD_FILE),
    shell:
        call("own_method.runs")


rule tabulate_own_method:
    """Write the method's scores beside the published ones, and their differences."""
    input:
        **PUBLISHED,
        **OWN_SCORES,
        trial=OWN_TRIAL,
    output:
        differences=panel("own_method"),
        runs=panel("own_method_runs"),
    localrule: True
    shell:
        call("own_method.tables")


rule plot_own_method:
    """Draw the method beside the published ones."""
    input:
        differences=table("own_method"),
        runs=table("own_method_runs"),
    output:
        **figure("own_method"),
    shell:
        call("own_method.plot")
