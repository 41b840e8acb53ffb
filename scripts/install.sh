#!/bin/sh
# Usage: scripts/install.sh VENV REQUIREMENTS
# Makes the environment if it must, then installs the pinned packages and the library itself.
set -eu
venv=$1
requirements=$2

require_supported() {
    # PyGenStability has no release for Python 3.15, and no source to build one from.
    if ! "$1" -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14))' 2>/dev/null; then
        echo "The workflow needs Python 3.11 to 3.14, and found $("$1" --version 2>/dev/null || echo none). $2" >&2
        exit 1
    fi
}

if "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
    require_supported "$venv/bin/python" "Delete $venv, and run make again."
else
    require_supported "${PYTHON:-}" "Install one, or name it: make PYTHON=/path/to/python"
    "$PYTHON" -m venv "$venv"
fi
python=$venv/bin/python

# uv takes seconds where pip takes minutes, but only pip knows the user's settings for pip.
# Bytecode is compiled now, as pip does: where Python may not store it, every job would compile it.
with_uv() {
    "$python" -m pip install --quiet --disable-pip-version-check --require-hashes -r envs/installer.txt &&
        "$python" -m uv pip install --quiet --python "$python" --compile-bytecode \
            --require-hashes -r "$requirements" &&
        "$python" -m uv pip install --quiet --python "$python" --no-deps --editable .
}
with_pip() {
    echo "uv did not succeed. Trying pip, which takes several minutes." >&2
    "$python" -m pip install --require-hashes --no-deps -r "$requirements" &&
        "$python" -m pip install --no-deps --editable .
}

echo "Installing $requirements in $venv (about 1.5 GB, once)."
with_uv || with_pip || {
    echo "The installation failed: see above. It needs a package index, once." >&2
    exit 1
}
