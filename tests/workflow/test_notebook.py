"""The notebook on the published results runs, and arrives at the published verdict."""

import re

import nbformat
from nbclient import NotebookClient


def test_the_notebook_redraws_a_panel_and_recomputes_and_traces_a_verdict(checkout, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    folder = checkout / "notebooks"
    notebook = nbformat.read(folder / "published_results.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": folder}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    printed = "".join(output.get("text", "") for output in outputs)
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert re.search(r"^recomputed: (.+); published: \1$", printed, re.M)
    assert "Every link holds" in printed
