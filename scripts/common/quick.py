"""`make quick`: the whole paper at a small size, or what needs no download if there is none.

The arguments go to Snakemake.
"""

import subprocess
import sys

from scripts.common.downloads.download import Unreachable, obtain
from scripts.common.downloads.sources import DOWNLOADS, read_sources
from scripts.common.job import JobError
from scripts.common.layout import impossible


def unreachable_data() -> Unreachable | None:
    for name, source in read_sources().items():
        if not (DOWNLOADS / name).exists():
            try:
                obtain(name, source["url"], source["sha256"])
            except Unreachable as error:
                return error
    return None


def main() -> int:
    try:
        offline = unreachable_data()
    except JobError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    target = "synthetic" if offline else "all"
    command = [sys.executable, "-m", "snakemake", target, "--quiet", "rules", *sys.argv[1:]]
    if status := subprocess.call([*command, "--config", "preset=quick"]):
        return status
    print("\nThe figures are in figures/quick, and their tables in results/quick/tables.")
    if offline:
        left_out = ", ".join(impossible(["downloads"]))
        print(f"Left out for want of the real data: {left_out}.")
        print(f"The reason: {offline}")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
