#!/bin/sh
# Usage: scripts/check_versions.sh lowest|highest [ARGUMENTS FOR PYTEST...]
# Tests the library with the lowest or the highest version of each requirement that
# pyproject.toml allows, in an environment of its own under build/. Needs a package index.
# The highest versions run on the newest Python that is installed, or on NEWEST_PYTHON.
set -eu
end=$1
shift
[ $# -gt 0 ] || set -- tests/library
uv=${UV:-uv}
venv=build/versions/$end

newest_python() {
    for minor in $(seq 20 -1 11); do
        "$uv" python find --system "3.$minor" 2>/dev/null && return
    done
}

case $end in
lowest) resolution=lowest-direct python=3.11 ;;
highest) resolution=highest python=${NEWEST_PYTHON:-$(newest_python)} ;;
*) echo "name lowest or highest, not $end" >&2 && exit 2 ;;
esac

"$uv" venv --quiet --clear --python "$python" "$venv"
"$uv" pip compile --quiet --python "$venv" --resolution $resolution --no-deps --upgrade \
    --no-header --no-annotate pyproject.toml -o "$venv/library.txt"
# The tests' own packages have to fit the library's, and never the other way round.
"$uv" pip install --quiet --python "$venv" -r "$venv/library.txt" --group library-tests --editable .
echo "== $end: $("$venv/bin/python" --version), $(xargs <"$venv/library.txt")"
# The kernels that this numba compiles stay out of the checkout's cache.
NUMBA_CACHE_DIR=$PWD/$venv/kernels "$venv/bin/python" -m pytest "$@"
