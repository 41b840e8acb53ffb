"""Judge the published tables again, with the tolerances of config.yaml or the reader's own."""

import shutil
from importlib import import_module
from pathlib import Path
from typing import Any

from scripts.audit import snapshot
from scripts.audit.chain import AuditError, Chain, Record, is_result
from scripts.audit.evidence import read_evidence
from scripts.common.claims.claim import COLUMNS, EVIDENCE_COLUMNS, Stability, write_rows
from scripts.common.claims.join import joined
from scripts.common.configuration import load_config
from scripts.common.job import Job, JobError, Named
from scripts.common.layout import AFTER_FREEZE, EXPLORATION, JUDGED

FOLDER = Path("results/rejudged")


def rejudge(tolerances: list[str]) -> None:
    """Each of `tolerances` is SECTION.KEY=VALUE, for a key under that section's `claims`."""
    manifest = snapshot.read_manifest()
    preset = manifest["preset"]
    try:
        config = load_config(_overrides(tolerances) | {"preset": preset})
    except JobError as error:
        raise AuditError(str(error)) from None
    shutil.rmtree(FOLDER, ignore_errors=True)
    (FOLDER / "claims").mkdir(parents=True)
    makers = Chain(snapshot.RECORDS).maker
    judges = {name: makers.get(f"results/{preset}/tables/claims/{name}.csv") for name in JUDGED}
    groups = [_judge_again(name, judge, config) for name, judge in judges.items() if judge]
    evidence = joined(groups, Path(EXPLORATION), Path(AFTER_FREEZE), manifest["seed"])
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
        why = f" ({Stability.REVISED})" * (row["stability"] == Stability.REVISED)
        was = published.get(row["id"], "none")
        print(f"  {row['id']}: {row['verdict']}; published: {was}{why}")
    if absent := [name for name, judge in judges.items() if not judge]:
        print(f"The published run has no verdicts for {', '.join(absent)}.")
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


def _judge_again(figure: str, judge: Record, config: dict[str, Any]) -> Path:
    """Run a figure's judge on the published tables that its recorded job read."""
    tables = [snapshot.published_path(path) for path in judge["inputs"] if is_result(path)]
    job = Job(
        inputs=Named(tables=[Path(path) for path in tables if path]),
        outputs=Named(claims=FOLDER / "claims" / f"{figure}.csv"),
        params=Named(judge["params"] | config[figure]["claims"]),
        preset=judge["preset"],
    )
    getattr(import_module(f"scripts.{figure}.claims"), f"judge_{figure}")(job)
    return job.outputs.claims
