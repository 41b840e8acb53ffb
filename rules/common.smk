# The configuration, the layout of the results, and the helpers that every rule uses.

import json
import os
import re
import shlex
import sys
from math import ceil
from pathlib import Path
from types import SimpleNamespace

sys.path.insert(0, workflow.basedir)

from scripts.configuration import ConfigError, load_config
from scripts.layout import figure_of_table, figure_title
from scripts.lock import clear_stale_lock
from scripts.runner.fingerprint import revision
from scripts.runner.record import job_name, records_folder, sha256


def stop(cause):
    print(f"Configuration error: {cause}", file=sys.stderr)
    sys.exit(2)


try:
    # So far `config` holds only what the command line gave.
    PAPER = load_config({**config, "preset": "full"})
    config.update(load_config(config))
except ConfigError as error:
    stop(error)

if workflow.is_main_process:
    clear_stale_lock()

PRESET = config["preset"]
RESULTS = f"results/{PRESET}"
CLAIM_GROUPS = sorted(path.stem for path in Path("scripts/tables/claims").glob("[a-z]*.py"))

# Every rule names this environment, which counts only with `--sdm conda` or in a container.
ENVIRONMENT = "../envs/environment.yaml"
PYTHON = "python" if workflow.deployment_settings.deployment_method else sys.executable

# The interpreter goes in the prefix, since Snakemake reruns a rule whose own command changes.
shell.prefix(f"set -euo pipefail; python={shlex.quote(PYTHON)}; ")
RUN = 'PYTHONHASHSEED=0 "$python" -m scripts.runner.run {threads} {log:q} <<< {params.job:q}'


def download(name):
    return f"results/downloads/{name}"


def data(name):
    return f"{RESULTS}/data/{name}"


def raw(name):
    return f"{RESULTS}/raw/{name}"


def table(name):
    return f"{RESULTS}/tables/{name}.csv"


def tables(*names):
    return [table(name) for name in names]


def claims_table(group):
    return table(f"claims/{group}")


def logfile(name):
    return f"{RESULTS}/logs/{name}.log"


def figure_files(*names):
    return [f"figures/{PRESET}/{name}.{kind}" for name in names for kind in ("pdf", "png")]


def panel(name):
    """`table(name)` as an output, which the report lists under the figure that it is named for."""
    owner = figure_of_table(name)
    category = figure_title(owner) if owner else "Tables and claims"
    return report(table(name), category=category, labels={"file": f"{name}.csv"})


def figure(name):
    """The outputs `pdf` and `png`, with the caption in report/<name>.rst."""
    pdf, png = figure_files(name)
    caption = f"../report/{name}.rst"
    labels = {"file": f"{name}.png"}
    return {
        "pdf": pdf,
        "png": report(png, caption=caption, category=figure_title(name), labels=labels),
    }


def code(module):
    """The job's module in scripts/. Its date is ignored: `job` tells which edits matter."""
    return ancient(f"scripts/{module.replace('.', '/')}.py")


def job(function, section=None, /, *, seeded=True, unrecorded=None, **more):
    """The params of a rule that calls `function` in the module given to `code`.

    `job.params` is the mapping `section` plus `more`. Either may hold functions of the wildcards.
    It also has the mapping `unrecorded`, which enters no record and reruns nothing.
    """
    seed = config["seed"] if seeded else None
    preset = PRESET if seeded else None

    def rule_name():
        [name] = (r.name for r in workflow.rules if r.params.get("revision") is code_revision)
        return name

    def code_revision(wildcards):
        if not seeded:  # a download is fixed by its hash, whatever code fetched it
            return None
        return revision(records_folder(preset) / f"{job_name(rule_name(), wildcards)}.json")

    def settings(wildcards):
        given = section(wildcards) if callable(section) else section or {}
        return {
            key: value(wildcards) if callable(value) else value
            for key, value in sorted({**given, **more}.items())
        }

    def description(wildcards, input, output):
        for files in (input, output):
            named = sum(1 if isinstance(item, str) else len(item) for _, item in files.items())
            if named != len(files):
                raise ValueError("every input and output of a job needs a name")
        return json.dumps(
            {
                "rule": rule_name(),
                "function": function,
                "preset": preset,
                "revision": code_revision(wildcards),
                "seed": seed,
                "wildcards": dict(wildcards.items()),
                "params": settings(wildcards),
                "unrecorded": unrecorded or {},
                "inputs": dict(input.items()),
                "outputs": dict(output.items()),
            }
        )

    # Snakemake reruns a job when one of the first four changes.
    return {
        "function": function,
        "seed": seed,
        "settings": settings,
        "revision": code_revision,
        "job": description,
    }


def with_range(section, key):
    """The section, with its grid `key` as the arguments that the methods which scan scales take."""
    grid, rest = section[key], {name: value for name, value in section.items() if name != key}
    return {"log10_range": [grid["start"], grid["stop"]], "scales": grid["num"], **rest}


def by_preset(**values):
    """A resource that depends on the preset: by_preset(quick=1, laptop=5, full=60)."""
    return values[PRESET]


def every_core(wildcards):
    """`threads` for a job beside which no other may run."""
    return workflow.cores


# Of Fig. S2 and the supplementary tables.


def s2_setting(key):
    return lambda wildcards: S2[wildcards.benchmark][key]


def s2_geometric(wildcards):
    return with_range(S2[wildcards.benchmark]["geometric"], "log10_times")


def s2_results():
    """Inputs named like `lfr_baselines`: the graphs, and every batch of each kind of job."""
    files = {}
    for benchmark in S2_BENCHMARKS:
        settings = S2[benchmark]
        batches = ceil(len(settings["levels"]) * settings["graphs"] / settings["graphs_per_job"])
        files[f"{benchmark}_graphs"] = data(f"benchmarks/{benchmark}.npz")
        for kind in ("paper", *S2_SCANS, "baselines"):
            files[f"{benchmark}_{kind}"] = [
                raw(f"benchmarks/{benchmark}/{kind}_{batch}.npz") for batch in range(batches)
            ]
    return files


def settings_of(source, **wildcards):
    """What the rule `source` hands to its job."""
    return source.params.settings(SimpleNamespace(**wildcards))


def benchmark_settings(benchmark):
    return {
        "geometric": s2_geometric(SimpleNamespace(benchmark=benchmark)),
        "baselines": S2[benchmark]["baselines"],
    }


# Of the target own_network.


def users_path(key):
    return Path(str(config[key])).expanduser()


def users_file(key):
    """Arguments of `job`. The file's hash reruns the job, and its path enters no record."""
    return {
        "sha256": lambda wildcards: sha256(users_path(key)),
        "unrecorded": {"path": str(users_path(key))},
    }


def own_result(name):
    return f"{RESULTS}/own_network/{name}.dynorc"


def own_baseline(method):
    return raw(f"own_network/baselines/{method}.npz")


def count_of_communities(wildcards):
    """The Bethe Hessian gives the number to the methods that need one, unless the user has."""
    needed = wildcards.method in TOLD_A_COUNT and wildcards.method not in OWN["settings"]
    return {"counted": own_baseline("bethe_hessian")} if needed else {}


def more_each_attempt(resource):
    """A job that a cluster ended for its time or memory is tried again with four times as much."""
    return lambda wildcards, attempt: OWN["resources"][resource] * 4 ** (attempt - 1)
