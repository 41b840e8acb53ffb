"""The Python on each page that teaches runs from top to bottom, and prints what the page shows."""

import doctest
import re
import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest

BLOCK = re.compile(r"^```(python|pycon)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
DOCS = Path(__file__).parents[1] / "docs"
PAGES = [
    page
    for page in (
        DOCS.parent / "README.md",
        DOCS / "tutorial.md",
        DOCS / "stored-results.md",
        *sorted(DOCS.glob("how-to/*.md")),
    )
    if BLOCK.search(page.read_text(encoding="utf-8"))
]


# Some peers fork a pool of processes, which Python warns of once threads exist.
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_page_runs(page, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {"__name__": "how_to"}
    if "mice.edges.csv.gz" in text:
        for path in request.getfixturevalue("shared").glob("collections/mice.*"):
            shutil.copyfile(path, path.name)
    for block in BLOCK.finditer(text):
        (language, code), line = block.groups(), text.count("\n", 0, block.start(2))
        if "torch" in code and not find_spec("torch_geometric"):
            continue  # too large to be a dependency, even of the tests
        if language == "python":
            exec(compile("\n" * line + code, page, "exec"), names)
        else:
            session = doctest.DocTestParser().get_doctest(code, names, page.stem, str(page), line)
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(session, clear_globs=False).failed
            names = session.globs
