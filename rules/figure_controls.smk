# The figure of the four controls. The rules of the figures that they test make their tables.


rule plot_figure_controls:
    """Draw the four controls as one figure."""
    input:
        code=code("plots.figure_controls"),
        order=table("figure_3c_runs"),
        floor=table("figure_2h"),
        over_time=table("control_2_runs"),
        neurons=table("control_3"),
        scales=table("control_4"),
        runs=table("figure_s2_runs"),
    output:
        **figure("figure_controls"),
    log:
        logfile("plot_figure_controls"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("plot"),
    shell:
        RUN
