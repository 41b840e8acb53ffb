# The last lines of a run.

import time

STARTED = time.time()
# A job that finished may have logged a baseline's error, but that never reached the runner.
UNCAUGHT = re.compile(r"Traceback \(most recent call last\):\n.*scripts/common/runner/run\.py")

WANT_OF_PACKAGE = (
    f"These targets need PyGenStability, which is not installed: {', '.join(impossible(ABSENT))}. "
    "It has wheels only for x86 Linux and ARM macOS."
)

if ABSENT and any(map(wanted, impossible(ABSENT))):
    stop(WANT_OF_PACKAGE)


onsuccess:
    if ABSENT and not any(map(wanted, [*FIGURES, *SHOWN_AT_THE_END, "tables"])):
        print(f"Not everything was built. {WANT_OF_PACKAGE}", file=sys.stderr)
    for note in NOTES:
        print(note, file=sys.stderr)
    for target in filter(wanted, SHOWN_AT_THE_END):
        for name in SHOWN_AT_THE_END[target]:
            if (path := Path(f"{RESULTS}/logs/{name}.log")).is_file():
                print(
                    path.read_text(encoding="utf-8", errors="replace"), end="", file=sys.stderr
                )
        print(f"The figure is {figure_files(target)[1]}.", file=sys.stderr)


# Snakemake follows a job's error with its whole command, so the cause is repeated.
onerror:
    for folder in (RESULTS, "results/downloads"):
        for path in Path(folder).glob("logs/**/*.log"):
            if path.stat().st_mtime >= STARTED:
                text = path.read_text(encoding="utf-8", errors="replace")
                if UNCAUGHT.search(text):
                    cause = re.sub(r"^scripts\.[\w.]+: ", "", text.splitlines()[-1])
                    print(f"\nFailed: {cause}\nLog: {path}\n", file=sys.stderr)
