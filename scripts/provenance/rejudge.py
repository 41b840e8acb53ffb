"""Judge the published tables again, with the tolerances of config.yaml or the reader's own."""

import shutil
from importlib import import_module
from pathlib import Path
from typing import Any

from scripts.configuration import ConfigError, load_config
from scripts.job import Job, Named
from scripts.provenance import snapshot
from scripts.provenance.chain import AuditError, Record, is_result, read_records
from scripts.provenance.evidence import read_evidence
from scripts.tables.claim import COLUMNS, EVIDENCE_COLUMNS, write_rows
from scripts.tables.join_claims import in_order

FOLDER = Path("results/rejudged")
_JUDGE = "judge_"  # such a rule is named for its section of config.yaml


def rejudge(tolerances: list[str]) -> None:
    """Each of `tolerances` is SECTION.KEY=VALUE, for a key under that section's `claims`."""
    preset = snapshot.read_manifest()["preset"]
    try:
        config = load_config(_overrides(tolerances) | {"preset": preset})
    except ConfigError as error:
        raise AuditError(str(error)) from None
    shutil.rmtree(FOLDER, ignore_errors=True)
    (FOLDER / "claims").mkdir(parents=True)
    judges = (job for job in read_records(snapshot.RECORDS) if job["rule"].startswith(_JUDGE))
    evidence = in_order([_judge_again(judge, config) for judge in judges])
    deciding = [row for row in evidence if row["decides"] == "True"]
    write_rows(evidence, FOLDER / "claims_evidence.csv", EVIDENCE_COLUMNS)
    write_rows((r for r in deciding if r["control"] == "False"), FOLDER / "claims.csv", COLUMNS)

    published = {
        row["id"]: row["verdict"] for row in read_evidence(snapshot.TABLES, snapshot.CLAIMS)
    }
    moved = [row for row in deciding if row["verdict"] != published.get(row["id"])]
    same = len(deciding) - len(moved)
    print(f"{same} of {len(deciding)} verdicts, the controls' included, are the published ones.")
    for row in moved:
        print(f"  {row['id']}: {row['verdict']}; published: {published.get(row['id'], 'none')}")
    print(f"The verdicts and their evidence are in {FOLDER}.")


def _overrides(tolerances: list[str]) -> dict[str, Any]:
    overrides: dict[str, Any] = {}
    for tolerance in tolerances:
        name, _, value = tolerance.partition("=")
        section, _, key = name.partition(".")
        if not (key and value):
            raise AuditError(f"'{tolerance}' is not of the form figure_3.shortfall=0.05")
        overrides.setdefault(section, {"claims": {}})["claims"][key.removeprefix("claims.")] = value
    return overrides


def _judge_again(judge: Record, config: dict[str, Any]) -> Path:
    """Run one recorded job on the published copies of its tables, and return its own table."""
    tables = [snapshot.published_path(path) for path in judge["inputs"] if is_result(path)]
    [written] = judge["outputs"]
    job = Job(
        inputs=Named(tables=[Path(path) for path in tables if path]),
        outputs=Named(claims=FOLDER / "claims" / Path(written).name),
        params=Named(judge["params"] | config[judge["rule"].removeprefix(_JUDGE)]["claims"]),
        preset=judge["preset"],
    )
    module, _, function = judge["function"].rpartition(".")
    getattr(import_module(module), function)(job)
    return job.outputs.claims
