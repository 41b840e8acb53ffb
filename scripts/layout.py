"""The names that the rules and the audit commands share."""

FIGURES = (
    *(f"figure_{number}" for number in (1, 2, 3, 4)),
    *(f"figure_s{number}" for number in (1, 2, 3, 4)),
    "figure_controls",
)
# Figures and groups of claims that rest on real data.
NEED_DOWNLOADS = ("figure_4", "figure_s3", "figure_controls")
SYNTHETIC_FIGURES = tuple(name for name in FIGURES if name not in NEED_DOWNLOADS)
SUPPLEMENTARY_TABLES = ("table_s1", "table_s2", "table_s3")
PRESETS = ("quick", "laptop", "full")


def figure_title(name: str) -> str:
    """'Figure S1' for figure_s1."""
    if name == "own_network":
        return "Your network"
    label = name.removeprefix("figure_")
    return "Figure of the controls" if label == "controls" else f"Figure {label.upper()}"


def figure_of_table(table: str) -> str | None:
    """The figure that a table is named for: figure_2 for figure_2a, and so on."""
    if table.startswith("control_"):
        return "figure_controls"
    return next((name for name in (*FIGURES, "own_network") if table.startswith(name)), None)
