# Figure 1 is synthetic. Figure 4 rests on a download.


rule draw:
    output:
        draws=raw("draws_{batch}.json"),
    params:
        settings(draws=config["toy"]["draws"]),
    shell:
        call("toy.compute")


rule measure:
    input:
        file=download("toy.txt"),
    output:
        size=raw("size.json"),
    shell:
        call("toy.compute")


RAW = {"1": [raw("draws_0.json"), raw("draws_1.json")], "4": [raw("size.json")]}


rule tabulate:
    input:
        raw=lambda wildcards: RAW[wildcards.number],
    output:
        table=table("figure_{number}a"),
    shell:
        call("toy.tables")


rule plot_figure_1:
    input:
        table=table("figure_1a"),
    output:
        **figure("figure_1"),
    shell:
        call("figure_1.plot")


rule plot_figure_4:
    input:
        table=table("figure_4a"),
    output:
        **figure("figure_4"),
    shell:
        call("figure_4.plot")


rule judge_figure_4:
    input:
        tables=tables("figure_4a"),
    output:
        claims=claims_table("figure_4"),
    params:
        settings(config["figure_4"]["claims"]),
    shell:
        call("figure_4.claims")
