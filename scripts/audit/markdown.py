"""Tables and plain text in Markdown, for the generated pages."""

import re


def table(header: list[str], rows: list[list[str]]) -> str:
    """Nothing at all if there are no rows."""
    lines = [header, ["---"] * len(header), *rows] if rows else []
    return "\n".join(f"|{'|'.join(line)}|" for line in lines)


def escaped(text: str) -> str:
    return re.sub(r"([\\|*`\[<$~])", r"\\\1", " ".join(text.split()))
