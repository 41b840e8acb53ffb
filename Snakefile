# Rebuild Gosztolai & Arnaudon (2021): snakemake --cores N [target] [--config preset=quick]

from glob import glob


include: "rules/common.smk"


for path in sorted(glob("rules/*.smk")):
    if path != "rules/common.smk":

        include: path


report: "scripts/common/report.rst"


rule all:
    """Every figure, the supplementary tables and the claims."""
    default_target: True
    input:
        all_without(*ABSENT),


rule synthetic:
    """All that needs no download."""
    input:
        all_without("downloads", *ABSENT),


rule tables:
    """Supplementary Tables 1-3."""
    input:
        tables(*SUPPLEMENTARY_TABLES),


rule claims:
    """The verdict on each of the paper's claims, and the figure of the controls."""
    input:
        table("claims"),
        figure_files("figure_controls"),


# Each folder scripts/figure_* is a target.
for figure_name in FIGURES:

    rule:
        name:
            figure_name
        input:
            figure_files(figure_name),


complete_rules()
