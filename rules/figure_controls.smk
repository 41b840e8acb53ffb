# The paper's theory and the controls. The rules of the figures that they test make most tables.

FIGURE_CONTROLS = config["figure_controls"]


rule boltzmann_overlaps:
    """Sample Eqs. 5, 7 and 9 on two-block graphs of one mean degree, across the detection limit."""
    output:
        overlaps=raw("boltzmann_overlaps/{degree}.npz"),
    resources:
        runtime=60,
    params:
        settings(FIGURE_CONTROLS["boltzmann_overlaps"]),
    shell:
        call("figure_controls.boltzmann")


rule control_5_runs:
    """Write each distribution's overlap with the blocks of each graph."""
    input:
        batches=expand(raw("boltzmann_overlaps/{degree}.npz"), degree=FIGURE_CONTROLS["degrees"]),
    output:
        overlaps=panel("control_5_runs"),
    shell:
        call("common.copy_raw:copy_raw")


rule plot_figure_controls:
    """Draw the test of the theory and the controls as one figure."""
    input:
        order=table("figure_3c_runs"),
        floor=table("figure_2h"),
        over_time=table("control_2_runs"),
        neurons=table("control_3"),
        scales=table("control_4"),
        runs=table("figure_s2_runs"),
        theory=table("control_5_runs"),
    output:
        **figure("figure_controls"),
    params:
        settings(only(FIGURE_CONTROLS, "drawn_time")),
    shell:
        call("figure_controls.plot")


rule judge_figure_controls:
    """Judge the paper's claims about Eqs. 5 to 9 from the tables."""
    input:
        tables=tables("control_5_runs"),
    output:
        claims=claims_table("figure_controls"),
    params:
        settings(FIGURE_CONTROLS["claims"]),
    shell:
        call("figure_controls.claims")
