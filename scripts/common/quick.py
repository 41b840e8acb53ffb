"""`make quick`: the whole paper at a small size, less the figures whose data cannot be had.

The arguments go to Snakemake.
"""

import subprocess
import sys

from scripts.audit.chain import AuditError
from scripts.audit.plan import planned_jobs
from scripts.common.job import JobError
from scripts.common.layout import absent_packages, possible
from scripts.common.offline import unreachable


def without_data(target: str) -> str:
    downloads = planned_jobs("preset=quick", target=target).get("download", [])
    return unreachable(wildcards["file"] for wildcards in downloads)


def main() -> int:
    targets, left_out = ["all"], []
    try:
        if cause := without_data("all"):
            synthetic = possible(["downloads"])[0]
            real = [name for name in possible(absent_packages())[0] if name not in synthetic]
            targets = ["synthetic", *(name for name in real if not without_data(name))]
            left_out = [name for name in real if name not in targets]
    except (JobError, AuditError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    command = [sys.executable, "-m", "snakemake", *targets, "--quiet", "rules", *sys.argv[1:]]
    if status := subprocess.call([*command, "--config", "preset=quick"]):
        return status
    print("\nThe figures are in figures/quick, and their tables in results/quick/tables.")
    if cause:
        print(f"Left out for want of the real data: {', '.join(left_out)} and claims.csv.")
        print(f"The reason: {cause}")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
