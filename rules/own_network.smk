# The paper's comparison on the user's own file: --config network=FILE [labels=FILE]

OWN = config["own_network"]
OWN_COPY = data("own_network/network")
OWN_LABELS = {} if config["labels"] is None else {"labels": data("own_network/labels.npz")}
OWN_RESULTS = {name: f"{RESULTS}/own_network/{name}.dynorc" for name in ("curvature", "scan")}
OWN_BASELINE = raw("own_network/baselines/{method}.npz")
OWN_DRAWN = ("scales", "methods", "agreement", "spread", "nodes", "edges")
# The Bethe Hessian gives the number of communities to the methods that need one, unless the user has.
OWN_COUNTED = {
    name: {"counted": OWN_BASELINE.format(method="bethe_hessian")}
    for name, baseline in baselines().items()
    if baseline.needs_count and name not in OWN["settings"]
}
# A job that a cluster ended for its time or memory is tried again with four times as much.
MORE_EACH_ATTEMPT = {
    "mem_mb": lambda wildcards, attempt: OWN["resources"]["mem_mb"] * 4 ** (attempt - 1),
    "runtime": lambda wildcards, attempt: OWN["resources"]["runtime"] * 4 ** (attempt - 1),
}

if config["network"] is not None:
    for key in ("network", *OWN_LABELS):
        require_users_file(key)
elif wanted("own_network"):
    stop("own_network needs a file: snakemake own_network --cores 2 --config network=FILE")

SHOWN_AT_THE_END["own_network"] = (
    "own_copy_network",
    *["own_copy_labels"] * len(OWN_LABELS),
    "own_scan",
)


rule own_network:
    """The curvature, the scales and every baseline, for the file given as `network`."""
    input:
        figure_files("own_network"),
        [table(f"own_network/{name}") for name in ("curvature", "partitions", *OWN_DRAWN)],
        list(OWN_RESULTS.values()),


rule own_copy_network:
    """Check the user's network file, and copy it to where every job can read it."""
    output:
        network=OWN_COPY,
    localrule: True
    resources:
        **MORE_EACH_ATTEMPT,
    params:
        settings(reading=OWN["reading"], **users_file("network")),
    shell:
        call("own_network.files")


rule own_copy_labels:
    """Check the user's labels against the network, and number them."""
    input:
        network=OWN_COPY,
    output:
        labels=data("own_network/labels.npz"),
    priority: 100  # a bad file should stop a run at its start
    localrule: True
    resources:
        **MORE_EACH_ATTEMPT,
    params:
        settings(only(OWN, "reading", "label_column"), **users_file("labels")),
    shell:
        call("own_network.files")


rule own_times:
    """Take the diffusion times from the settings, or from an automatic scan."""
    input:
        network=OWN_COPY,
    output:
        times=raw("own_network/times.npz"),
    resources:
        **MORE_EACH_ATTEMPT,
    params:
        settings(only(OWN, "reading", "times")),
    shell:
        call("own_network.curvature")


rule own_curvature_part:
    """Compute the exact curvature of one part of the edges, at every time."""
    input:
        network=OWN_COPY,
        times=raw("own_network/times.npz"),
    output:
        part=raw("own_network/curvature/{part}.dynorc"),
    resources:
        **MORE_EACH_ATTEMPT,
    params:
        settings(only(OWN, "reading", "parts")),
    shell:
        call("own_network.curvature")


rule own_curvature:
    """Join the parts into one result, which `dynorc.load` opens."""
    input:
        parts=expand(raw("own_network/curvature/{part}.dynorc"), part=range(OWN["parts"])),
    output:
        curvature=OWN_RESULTS["curvature"],
    resources:
        **MORE_EACH_ATTEMPT,
    shell:
        call("own_network.curvature")


rule own_scan:
    """Find the communities at every time, and choose the scales."""
    input:
        curvature=OWN_RESULTS["curvature"],
    output:
        scan=OWN_RESULTS["scan"],
    resources:
        **MORE_EACH_ATTEMPT,
    shell:
        call("own_network.curvature")


rule own_baseline:
    """Run one baseline, unless the network is too large for it."""
    input:
        unpack(lambda wildcards: OWN_COUNTED.get(wildcards.method, {})),
        network=OWN_COPY,
    output:
        result=OWN_BASELINE,
    resources:
        **MORE_EACH_ATTEMPT,
    params:
        settings(
            only(OWN, "reading", "limit_seconds"),
            absent=ABSENT,
            settings=lambda wildcards: OWN["settings"].get(wildcards.method, {}),
            largest=lambda wildcards: OWN["largest"].get(wildcards.method, {}),
        ),
    shell:
        call("own_network.baselines")


rule tabulate_own_network:
    """Write the curvature, the partitions and their agreement as tables."""
    input:
        **OWN_LABELS,
        scan=OWN_RESULTS["scan"],
        baselines=expand(OWN_BASELINE, method=OWN["baselines"]),
    output:
        **panels("own_network/", *OWN_DRAWN, "partitions"),
        curvature=table("own_network/curvature"),  # too large for the report
    resources:
        **MORE_EACH_ATTEMPT,
    params:
        settings(only(OWN, "scales", "baselines"), labels=bool(OWN_LABELS)),
    shell:
        call("own_network.tables")


rule plot_own_network:
    """Draw the network, its curvature, and the agreement between the methods."""
    input:
        **panel_tables("own_network/", *OWN_DRAWN),
    output:
        **figure("own_network"),
    resources:
        **MORE_EACH_ATTEMPT,
    shell:
        call("own_network.plot")
