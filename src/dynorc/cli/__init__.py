"""The `dynorc` command."""

import atexit
import gc
from collections.abc import Sequence

from dynorc.cli.console import guarded


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    if argv is None:  # the process is ours, and collections in imports and at exit cost an eighth
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)

    # Imported here, so that Ctrl-C is handled during the slow imports, and --help skips them.
    def run() -> None:
        from dynorc.cli.arguments import parse

        arguments = parse(argv)
        if arguments.command == "curvature":
            from dynorc.cli.curvature_command import run_curvature

            run_curvature(arguments)
        else:
            from dynorc.cli.cluster_command import run_cluster

            run_cluster(arguments)

    return guarded(run)
