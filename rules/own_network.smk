# The paper's comparison on the user's own file: --config network=FILE [labels=FILE]

OWN = config["own_network"]
OWN_COPY = data("own_network/network")
OWN_LABELS = {} if config["labels"] is None else {"labels": data("own_network/labels.npz")}
OWN_DRAWN = ("scales", "methods", "agreement", "spread", "nodes", "edges")
OWN_WANTED = "own_network" in sys.argv  # Snakemake has no list of the targets yet
TOLD_A_COUNT = ("spectral", "m_nmf", "girvan_newman")


# A compute node need not see the user's files, so only the main process looks for them.
if (OWN_WANTED or config["network"] is not None) and workflow.is_main_process:
    if config["network"] is None:
        stop("own_network needs a file: snakemake own_network --cores 2 --config network=FILE")
    for key in ("network", *OWN_LABELS):
        if not (users_path(key).is_file() and os.access(users_path(key), os.R_OK)):
            stop(f"{key}: there is no readable file {users_path(key).absolute()}")


onsuccess:
    if OWN_WANTED:
        for step in (
            "network",
            *OWN_LABELS,
            "scan",
        ):  # what was read, warnings, and the finding
            if (path := Path(logfile(f"own_network/{step}"))).is_file():
                print(
                    path.read_text(encoding="utf-8", errors="replace"), end="", file=sys.stderr
                )
        print(f"The figure is {figure_files('own_network')[1]}.", file=sys.stderr)


rule own_network:
    """The curvature, the scales and every baseline, for the file given as `network`."""
    input:
        figure_files("own_network"),
        [table(f"own_network/{name}") for name in ("curvature", "partitions", *OWN_DRAWN)],
        [own_result(name) for name in ("curvature", "scan")],


rule own_copy_network:
    """Check the user's network file, and copy it to where every job can read it."""
    input:
        code=code("own_network.files"),
    output:
        network=OWN_COPY,
    log:
        logfile("own_network/network"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=more_each_attempt("mem_mb"),
        runtime=10,
    params:
        **job("copy_network", reading=OWN["reading"], **users_file("network")),
    shell:
        RUN


rule own_copy_labels:
    """Check the user's labels against the network, and number them."""
    input:
        code=code("own_network.files"),
        network=OWN_COPY,
    output:
        labels=data("own_network/labels.npz"),
    log:
        logfile("own_network/labels"),
    priority: 100  # a bad file should stop a run at its start
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=more_each_attempt("mem_mb"),
        runtime=10,
    params:
        **job("copy_labels", reading=OWN["reading"], **users_file("labels")),
    shell:
        RUN


rule own_times:
    """Take the diffusion times from the settings, or from an automatic scan."""
    input:
        code=code("own_network.curvature"),
        network=OWN_COPY,
    output:
        times=raw("own_network/times.npz"),
    log:
        logfile("own_network/times"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=more_each_attempt("mem_mb"),
        runtime=more_each_attempt("runtime"),
    params:
        **job("choose_times", reading=OWN["reading"], times=OWN["times"]),
    shell:
        RUN


rule own_curvature_part:
    """Compute the exact curvature of one part of the edges, at every time."""
    input:
        code=code("own_network.curvature"),
        network=OWN_COPY,
        times=raw("own_network/times.npz"),
    output:
        part=raw("own_network/curvature/{part}.dynorc"),
    log:
        logfile("own_network/curvature_{part}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=more_each_attempt("mem_mb"),
        runtime=more_each_attempt("runtime"),
    params:
        **job("part", reading=OWN["reading"], parts=OWN["parts"]),
    shell:
        RUN


rule own_curvature:
    """Join the parts into one result, which `dynorc.load` opens."""
    input:
        code=code("own_network.curvature"),
        parts=expand(raw("own_network/curvature/{part}.dynorc"), part=range(OWN["parts"])),
    output:
        curvature=own_result("curvature"),
    log:
        logfile("own_network/curvature"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=more_each_attempt("mem_mb"),
        runtime=30,
    params:
        **job("join"),
    shell:
        RUN


rule own_scan:
    """Find the communities at every time, and choose the scales."""
    input:
        code=code("own_network.curvature"),
        curvature=own_result("curvature"),
    output:
        scan=own_result("scan"),
    log:
        logfile("own_network/scan"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=more_each_attempt("mem_mb"),
        runtime=more_each_attempt("runtime"),
    params:
        **job("scan"),
    shell:
        RUN


rule own_baseline:
    """Run one baseline, unless the network is too large for it."""
    input:
        unpack(count_of_communities),
        code=code("own_network.baselines"),
        network=OWN_COPY,
    output:
        result=own_baseline("{method}"),
    log:
        logfile("own_network/baseline_{method}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=more_each_attempt("mem_mb"),
        runtime=more_each_attempt("runtime"),
    params:
        **job(
            "run",
            reading=OWN["reading"],
            limit_seconds=OWN["limit_seconds"],
            settings=lambda wildcards: OWN["settings"].get(wildcards.method, {}),
            largest=lambda wildcards: OWN["largest"].get(wildcards.method, {}),
        ),
    shell:
        RUN


rule tabulate_own_network:
    """Write the curvature, the partitions and their agreement as tables."""
    input:
        **OWN_LABELS,
        code=code("own_network.tables"),
        scan=own_result("scan"),
        baselines=[own_baseline(method) for method in OWN["baselines"]],
    output:
        **{name: panel(f"own_network/{name}") for name in (*OWN_DRAWN, "partitions")},
        curvature=table("own_network/curvature"),  # too large for the report
    log:
        logfile("own_network/tabulate"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=more_each_attempt("mem_mb"),
        runtime=30,
    params:
        **job("tabulate", scales=OWN["scales"], baselines=OWN["baselines"], labels=bool(OWN_LABELS)),
    shell:
        RUN


rule plot_own_network:
    """Draw the network, its curvature, and the agreement between the methods."""
    input:
        **{name: table(f"own_network/{name}") for name in OWN_DRAWN},
        code=code("plots.own_network"),
    output:
        **figure("own_network"),
    log:
        logfile("own_network/plot"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=more_each_attempt("mem_mb"),
        runtime=10,
    params:
        **job("plot"),
    shell:
        RUN
