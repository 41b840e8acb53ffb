"""The audit commands. Run them from the root of the checkout, or through make."""

import argparse
import signal
import sys
from importlib import import_module
from pathlib import Path

from scripts.audit.chain import AuditError
from scripts.common.layout import PRESETS


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(prog="python -m scripts.audit", description=__doc__)
    add = main.add_subparsers(dest="command", required=True).add_parser

    add("trace", help="follow a figure or table back to the data").add_argument("file")
    claim = add("trace_claim", help="follow a verdict back to its tests, tables and jobs")
    claim.add_argument("claim", help="its id, as in docs/report.md")
    claim.add_argument("--preset", choices=PRESETS, help="a run of your own, not the published one")
    add("verify", help="check the published results against their records")

    rejudge = add("rejudge", help="judge the published tables again, with your own tolerances")
    rejudge.add_argument("tolerances", nargs="*", help="such as figure_3.shortfall=0.05")

    compare = add("compare", help="compare a run's tables with the published ones")
    compare.add_argument("ours", nargs="?", type=Path, help="a run's folder of tables")
    compare.add_argument("--against", type=Path, help="another run's folder of tables")
    compare.add_argument("--preset", choices=PRESETS, help="the run to compare, if not the largest")
    compare.add_argument("--exact", action="store_true", help="allow no tolerance")

    crate = add("crate", help="export the published results as an RO-Crate")
    crate.add_argument("destination", nargs="?", type=Path, default="results/ro-crate.zip")

    estimate = add("estimate", help="estimate a preset's core-hours from measured jobs")
    estimate.add_argument("--preset", choices=PRESETS, default="full")
    estimate.add_argument("more_records", nargs="*", type=Path, help="other folders of records")

    publish = add("publish", help="copy a finished run to the published folders")
    publish.add_argument("--preset", choices=("laptop", "full"), default="laptop")
    return main


def main() -> int:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # `make trace | head` ends quietly
    options = vars(parser().parse_args())
    command = options.pop("command")
    try:
        # Loaded on demand, since only `crate` and `rejudge` need more than the standard library.
        getattr(import_module(f"scripts.audit.{command}"), command)(**options)
    except (AuditError, OSError) as error:
        sys.stdout.flush()
        print(f"Error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
