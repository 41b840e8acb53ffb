# Rebuild Gosztolai & Arnaudon (2021): snakemake --cores N [target] [--config preset=quick]

from glob import glob


include: "rules/common.smk"


from scripts.layout import FIGURES, NEED_DOWNLOADS, SUPPLEMENTARY_TABLES, SYNTHETIC_FIGURES

for path in sorted(glob("rules/*.smk")):
    if path != "rules/common.smk":

        include: path


report: "report/workflow.rst"


rule all:
    """Every figure, the supplementary tables and the claims."""
    default_target: True
    input:
        figure_files(*FIGURES),
        tables(*SUPPLEMENTARY_TABLES),
        table("claims"),


rule synthetic:
    """All that needs no download."""
    input:
        figure_files(*SYNTHETIC_FIGURES),
        tables(*SUPPLEMENTARY_TABLES),
        [claims_table(name) for name in CLAIM_GROUPS if name not in NEED_DOWNLOADS],


rule tables:
    """Supplementary Tables 1-3."""
    input:
        tables(*SUPPLEMENTARY_TABLES),


rule claims:
    """The verdict on each of the paper's claims, and the figure of the controls."""
    input:
        table("claims"),
        figure_files("figure_controls"),


# figure_1 ... figure_4, figure_s1 ... figure_s4 and figure_controls
for figure_name in FIGURES:

    rule:
        name:
            figure_name
        input:
            figure_files(figure_name),
