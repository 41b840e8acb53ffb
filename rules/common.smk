# The configuration, the layout of the results, and what all rules have in common.

import json
import os
import re
import shlex
import sys
from math import ceil
from pathlib import Path

sys.path.insert(0, workflow.basedir)

from scripts.common.configuration import changed_settings, load_config
from scripts.common.job import JobError
from scripts.common.layout import AFTER_FREEZE, EXPLORATION
from scripts.common.layout import FIGURES, JUDGED, SUPPLEMENTARY_TABLES
from scripts.common.layout import about, absent_packages, figure_of_table, impossible
from scripts.common.layout import other_tables, possible
from scripts.common.lock import clear_stale_lock
from scripts.common.methods.catalogue import baselines
from scripts.common.runner.fingerprint import revision
from scripts.common.runner.record import job_name, records_folder, sha256


def stop(cause):
    print(f"Configuration error: {cause}", file=sys.stderr)
    sys.exit(2)


try:
    # So far `config` holds only what the command line gave.
    PAPER = load_config({**config, "preset": "full"})
    config.update(load_config(config))
except JobError as error:
    stop(error)

if workflow.is_main_process:
    clear_stale_lock()

PRESET = config["preset"]
RESULTS = f"results/{PRESET}"
ABSENT = absent_packages()
CHANGED = changed_settings(config)
PYTHON = "python" if workflow.deployment_settings.deployment_method else sys.executable

# The interpreter goes in the prefix, since Snakemake reruns a rule whose own command changes.
shell.prefix(f"set -euo pipefail; python={shlex.quote(PYTHON)}; ")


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


def claims_table(figure):
    return table(f"claims/{figure}")


def figure_files(*names):
    return [f"figures/{PRESET}/{name}.{kind}" for name in names for kind in ("pdf", "png")]


def panel(name):
    """`table(name)` as an output, which the report lists under the figure that it is named for."""
    owner = figure_of_table(name)
    category = about(owner)["title"] if owner else "Tables and claims"
    return report(table(name), category=category, labels={"file": f"{name}.csv"})


def panels(prefix, *endings):
    """Outputs named by their endings: panels("figure_1", "a") has a=panel("figure_1a")."""
    return {ending.lstrip("_"): panel(prefix + ending) for ending in endings}


def panel_tables(prefix, *endings):
    """The same, as inputs."""
    return {ending.lstrip("_"): table(prefix + ending) for ending in endings}


def figure(name):
    """The outputs `pdf` and `png`, with the caption in the figure's folder."""
    pdf, png = figure_files(name)
    caption = f"../scripts/{name}/caption.rst"
    labels = {"file": f"{name}.png"}
    return {
        "pdf": pdf,
        "png": report(png, caption=caption, category=about(name)["title"], labels=labels),
    }


def call(module):
    """The command of a rule whose work is the function of its own name in that module of scripts/.

    "module:function" names another function, for one that several rules share.
    """
    runner = 'PYTHONHASHSEED=0 "$python" -m scripts.common.runner.run'
    return f"{runner} scripts.{module} {{threads}} {{log:q}} <<< {{params.job:q}}"


class settings:
    """A rule's params. `job.params` is the mapping `section` plus `more`.

    Either may hold functions of the wildcards. `job.params` also has the mapping `unrecorded`, which
    enters no record and reruns nothing. A job's seed comes from its name, or from `seed_of` where
    several jobs must share one. A job that is not `seeded` is shared by all presets.
    """

    def __init__(self, section=None, /, *, seed_of="", seeded=True, unrecorded=None, **more):
        self.section, self.more = section or {}, more
        self.seed_of, self.seeded, self.unrecorded = seed_of, seeded, unrecorded or {}

    def __call__(self, wildcards):
        given = self.section(wildcards) if callable(self.section) else self.section
        return {
            key: value(wildcards) if callable(value) else value
            for key, value in sorted({**given, **self.more}.items())
        }


def complete_rules():
    """Give each rule that calls a function its log, environment, resources and runner's params."""
    for step in workflow.rules:
        if "scripts.common.runner.run" in (step.shellcmd or ""):
            complete(step)


def complete(step):
    if not step.params:
        step.set_params(settings())
    own = step.params[0]
    if not isinstance(own, settings) or len(step.params) > 1:
        stop(f"the params of {step.name} must be one call of settings(...)")
    seed, preset = (config["seed"], PRESET) if own.seeded else (None, None)
    if changed := changes_behind(step.name):
        own.more["changed_settings"] = changed

    def code_revision(wildcards):
        if not own.seeded:  # a download is fixed by its hash, whatever code fetched it
            return None
        return revision(records_folder(preset) / f"{job_name(step.name, wildcards)}.json")

    def description(wildcards, input, output):
        for files in (input, output):
            named = sum(1 if isinstance(item, str) else len(item) for _, item in files.items())
            if named != len(files):
                raise ValueError("every input and output of a job needs a name")
        return json.dumps(
            {
                "rule": step.name,
                "preset": preset,
                "revision": code_revision(wildcards),
                "seed": seed,
                "seed_of": own.seed_of.format(**wildcards),
                "wildcards": dict(wildcards.items()),
                "params": own(wildcards),
                "unrecorded": own.unrecorded,
                "inputs": dict(input.items()),
                "outputs": dict(output.items()),
            }
        )

    # Snakemake reruns a job when its settings, its seed or its revision change.
    step.set_params(seed=lambda _: [seed, own.seed_of], revision=code_revision, job=description)
    wildcards = "".join(f",{name}={{{name}}}" for name in sorted(step.wildcard_names))
    step.log_modifier = step.output_modifier
    step.set_log(f"results/{preset or 'downloads'}/logs/{step.name}{wildcards}.log")
    for resource, usual in {"mem_mb": 800, "runtime": 30}.items():
        if resource not in step.resources:
            step.resources[resource] = usual
    step.conda_env = "../envs/environment.yaml"  # counts only with `--sdm conda` or in a container


def changes_behind(rule_name):
    """The changed settings that a figure rests on, if this is the rule that draws it."""
    name = rule_name.removeprefix("plot_")
    if name == rule_name or not Path(f"scripts/{name}/about.toml").is_file():
        return []
    used = tuple(key + end for key in ("seed", name, *about(name)["also_uses"]) for end in ".=")
    return [change for change in CHANGED if change.startswith(used)]


def all_without(*lacking):
    """The final files that can be built without the downloads, or without an optional package."""
    drawn, judged = possible(lacking)
    claims = map(claims_table, judged) if "claims" in impossible(lacking) else [table("claims")]
    return [*figure_files(*drawn), *tables(*other_tables(lacking)), *claims]


def with_range(section, key):
    """The section, with its grid `key` as the arguments that the methods which scan scales take."""
    grid, rest = section[key], {name: value for name, value in section.items() if name != key}
    return {"log10_range": [grid["start"], grid["stop"]], "scales": grid["num"], **rest}


def only(section, *keys):
    return {key: section[key] for key in keys}


def every_core(wildcards):
    """`threads` for a job beside which no other may run."""
    return workflow.cores


# For the files that a user names on the command line.


def users_path(key):
    return Path(str(config[key])).expanduser()


def users_file(key):
    """Arguments of `settings`. The file's hash reruns the job, and its path enters no record."""
    return {
        "sha256": lambda wildcards: sha256(users_path(key)),
        "unrecorded": {"path": str(users_path(key))},
    }


def require_users_file(key):
    """A compute node need not see the user's files, so only the main process looks for them."""
    path = users_path(key)
    if workflow.is_main_process and not (path.is_file() and os.access(path, os.R_OK)):
        stop(f"{key}: there is no readable file {path.absolute()}")


def wanted(target):
    return workflow.is_main_process and target in sys.argv  # Snakemake has no list of them yet


SHOWN_AT_THE_END = {}  # for such a target, the rules whose logs hold its findings and warnings
NOTES = []  # shown there too
