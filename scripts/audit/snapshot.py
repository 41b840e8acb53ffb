"""Where the published results lie, and the manifest that lists them."""

import hashlib
import json
from pathlib import Path
from typing import Any

from scripts.audit.chain import AuditError, read_json

FORMAT = 1
RESULTS = Path("results/published")
FIGURES = Path("figures/published")
RECORDS = RESULTS / "records"
TABLES = RESULTS / "tables"
CLAIMS = RESULTS / "claims.csv"
MANIFEST = RESULTS / "manifest.json"


def published_path(path: str) -> str | None:
    """Where a figure or table of a run goes. Data and raw results are not published."""
    top, _, *rest = path.split("/")
    if top == "figures":
        return FIGURES.joinpath(*rest).as_posix()
    if rest == ["tables", "claims.csv"]:
        return CLAIMS.as_posix()
    return RESULTS.joinpath(*rest).as_posix() if rest[0] == "tables" else None


def manifest_bytes(content: dict[str, Any]) -> bytes:
    """The manifest holds the hash of every other published file, and one of its own content."""
    body = {"format": FORMAT} | {key: value for key, value in content.items() if key != "sha256"}
    own = hashlib.sha256(json.dumps(body).encode()).hexdigest()
    return (json.dumps(body | {"sha256": own}, indent=1) + "\n").encode()


def read_manifest() -> dict[str, Any]:
    """The keys are preset, seed, commit, date, and files, which maps each path to its hash."""
    manifest = read_json(MANIFEST, FORMAT)
    if manifest_bytes(manifest) != MANIFEST.read_bytes():
        raise AuditError(f"{MANIFEST}: changed")
    return manifest
