# Figure 1 is synthetic. Figure 4 rests on a download.


rule draw:
    input:
        code=code("experiments.toy"),
    output:
        draws=raw("draws_{batch}.json"),
    log:
        logfile("draw_{batch}"),
    params:
        **job("draw", draws=config["toy"]["draws"]),
    shell:
        RUN


rule measure:
    input:
        code=code("experiments.toy"),
        file=download("toy.txt"),
    output:
        size=raw("size.json"),
    log:
        logfile("measure"),
    params:
        **job("measure"),
    shell:
        RUN


RAW = {"1": [raw("draws_0.json"), raw("draws_1.json")], "4": [raw("size.json")]}


rule tabulate:
    input:
        code=code("tables.toy"),
        raw=lambda wildcards: RAW[wildcards.number],
    output:
        table=table("figure_{number}a"),
    log:
        logfile("tabulate_{number}"),
    params:
        **job("tabulate"),
    shell:
        RUN


rule plot_1:
    input:
        code=code("plots.figure_1"),
        table=table("figure_1a"),
    output:
        **figure("figure_1"),
    log:
        logfile("plot_1"),
    params:
        **job("plot"),
    shell:
        RUN


rule plot_4:
    input:
        code=code("plots.figure_4"),
        table=table("figure_4a"),
    output:
        **figure("figure_4"),
    log:
        logfile("plot_4"),
    params:
        **job("plot"),
    shell:
        RUN


rule judge_toy:
    input:
        code=code("tables.claims.figure_4"),
        tables=tables("figure_4a"),
    output:
        claims=claims_table("figure_4"),
    log:
        logfile("judge"),
    params:
        **job("claims", config["toy"]["claims"]),
    shell:
        RUN
