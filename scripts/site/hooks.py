"""Turn pages that are written for GitHub into a site that needs no network.

The site's root is docs/. A file that a page links to elsewhere in the checkout is copied in, under
its path from the checkout's root.
"""

import html
import json
import posixpath
import re
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

import dynorc

ROOT = Path(__file__).parents[2]
HOME, DOCSTRINGS = "index.md", "docstrings.md"
PUBLIC = [name for name in dynorc.__all__ if name != "plot"] + ["CurvatureClustering"]
PUBLIC += [f"plot.{name}" for name in dynorc.plot.__all__]

# Code comes first, so that what only looks like a link is left alone.
_LINK = re.compile(
    r"^```.*?^```|`[^`\n]*`|(?:(?<=\]\()|(?<=src=\"))([\w./-]+)(?=[)#\"])", re.M | re.S
)
_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.S)


def on_files(files: Files, config: Any) -> Files:
    made = {HOME: (ROOT / "README.md").read_text(encoding="utf-8"), DOCSTRINGS: _docstrings()}
    for notebook in sorted(ROOT.glob("notebooks/*.ipynb")):
        made[f"notebooks/{notebook.stem}.md"] = _notebook(notebook)
    for uri, content in made.items():
        files.append(File.generated(config, uri, content=content))

    def copy(path: str) -> None:
        if (ROOT / path).is_file() and path not in files.src_uris:
            files.append(File.generated(config, path, abs_src_path=str(ROOT / path)))

    for page in files.documentation_pages():
        for link in filter(None, _LINK.findall(page.content_string)):
            if not (path := _in_checkout(link, page.src_uri)).startswith(("docs/", "README.md")):
                copy(path)
    return files


def on_page_markdown(markdown: str, page: Page, **_: Any) -> str:
    uri = page.file.src_uri

    def in_site(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        path = _in_checkout(found[1], uri)
        if path == "README.md":
            path = HOME
        elif not uri.startswith("notebooks/"):  # only its own page links to a notebook's file
            path = re.sub(r"\.ipynb$", ".md", path)
        return posixpath.relpath(path.removeprefix("docs/"), posixpath.dirname(uri) or ".")

    markdown = _LINK.sub(in_site, markdown)
    if uri == "api.md":
        for name in PUBLIC:
            markdown = markdown.replace(f"`{name}`", f"[`{name}`][dynorc.{name}]")
    return markdown


def on_page_content(content: str, **_: Any) -> str:
    """Browsers draw MathML themselves, so the formulas need no script."""
    return _FORMULA.sub(
        lambda found: convert(
            html.unescape(found[2]), display="block" if found[1] == "div" else "inline"
        ),
        content,
    )


def _in_checkout(link: str, uri: str) -> str:
    """Where a link on this page leads, from the root of the checkout."""
    source = uri if uri == HOME or uri.startswith(("notebooks/", "CHANGELOG.md")) else f"docs/{uri}"
    return posixpath.normpath(posixpath.join(posixpath.dirname(source), link))


def _docstrings() -> str:
    opening = (
        "# Functions and classes\n\nThese are the docstrings of [the Python interface](api.md). "
        "The types `Floats` and `Indices` are NumPy arrays of real and of whole numbers."
    )
    functions_first = sorted(PUBLIC, key=lambda name: name[0].isupper())
    entries = (f"::: dynorc.{name}\n    options: {{toc_label: {name}}}" for name in functions_first)
    return "\n\n".join([opening, *entries])


def _notebook(path: Path) -> str:
    cells = json.loads(path.read_bytes())["cells"]
    blocks = (
        ("```python\n{}\n```" if cell["cell_type"] == "code" else "{}").format(
            "".join(cell["source"])
        )
        for cell in cells
    )
    offer = f"[Download this notebook]({path.name}) and run it to see its results."
    title, _, body = "\n\n".join(blocks).partition("\n")
    return f"{title}\n\n{offer}\n{body}"
