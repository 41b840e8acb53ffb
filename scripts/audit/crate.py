"""Export the published results and their records as an RO-Crate."""

import json
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from rocrate.model import ContextEntity
from rocrate.rocrate import ROCrate

from scripts.audit import snapshot
from scripts.audit.chain import Chain, Record, name_of
from scripts.audit.verify import verify
from scripts.common.runner.record import sha256

PROFILE = "https://w3id.org/ro/wfrun/process/0.5"
_PAPER = "https://doi.org/10.1038/s41467-021-24884-1"
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".json": "application/json",
    ".md": "text/markdown",
    ".pdf": "application/pdf",
    ".png": "image/png",
}


def crate(destination: Path) -> None:
    verify()
    destination.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=destination.parent) as staging:
        archive = Path(staging, "crate.zip")
        _build().write_zip(archive)
        archive.replace(destination)
    print(f"Wrote {destination}.")


def _build() -> ROCrate:
    manifest, chain = snapshot.read_manifest(), Chain(snapshot.RECORDS)
    crate = ROCrate(version="1.1")  # the version that the profile extends
    crate.name = f"dynorc: Gosztolai & Arnaudon (2021) rebuilt with the preset {manifest['preset']}"
    crate.description = "The figures, the table behind each panel, and the record of every job."
    crate.datePublished = manifest["date"]
    crate.license = _add(crate, "https://spdx.org/licenses/MIT", "CreativeWork", name="MIT License")
    crate.root_dataset["conformsTo"] = _add(
        crate, PROFILE, "CreativeWork", name="Process Run Crate", version="0.5"
    )
    crate.root_dataset["citation"] = _add(
        crate,
        _PAPER,
        "ScholarlyArticle",
        name="Unfolding the multiscale structure of networks "
        "with dynamical Ollivier-Ricci curvature",
    )
    for path in (*manifest["files"], snapshot.MANIFEST.as_posix()):
        media_type = _MEDIA_TYPES.get(Path(path).suffix, "text/plain")
        properties = {"name": Path(path).name, "encodingFormat": media_type, "sha256": sha256(path)}
        crate.add_file(path, path, properties=properties, record_size=True)
    crate.metadata.extra_terms["sha256"] = "http://schema.org/sha256"
    for record in chain.behind(chain.maker):
        crate.root_dataset.append_to("mentions", _add_job(crate, chain, record))
    return crate


def _add_job(crate: ROCrate, chain: Chain, record: Record) -> Any:
    name = name_of(record)
    tool = _add(
        crate,
        f"#{record['function']}@{record['commit']}",
        "SoftwareApplication",
        name=record["function"],
        version=record["commit"],
    )
    settings = [
        _add(crate, f"#{name}/{key}", "PropertyValue", name=key, value=json.dumps(value))
        for key, value in (record["params"] | {"job_seed": record["seed"]}).items()
    ]
    started = datetime.fromisoformat(record["started"])
    ended = started + timedelta(seconds=record["seconds"])
    return crate.add_action(
        tool,
        f"#{name}",
        object=[_file(crate, chain, *item) for item in record["inputs"].items()] + settings,
        result=[_file(crate, chain, *item) for item in record["outputs"].items()],
        properties={
            "name": name,
            "description": f"A job of the rule {record['rule']}. Its full record is "
            f"{snapshot.RECORDS}/{name}.json.",
            "startTime": record["started"],
            "endTime": ended.isoformat(timespec="milliseconds"),
        },
    )


def _file(crate: ROCrate, chain: Chain, path: str, digest: str) -> Any:
    """A published file, or a description of one that is not in the crate."""
    maker = chain.maker.get(path)
    if maker and (published := snapshot.published_path(path)):
        return crate.get(published)
    about = {"description": "Not in the crate: the workflow or its checkout gives it."}
    if maker and maker["rule"] == "download":
        about = {"url": maker["params"]["url"].split(), "description": maker["params"]["credit"]}
    return _add(crate, f"#{path}", "CreativeWork", name=path, sha256=digest, **about)


def _add(crate: ROCrate, identifier: str, kind: str, /, **properties: Any) -> Any:
    return crate.add(ContextEntity(crate, identifier, {"@type": kind, **properties}))
