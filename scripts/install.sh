#!/bin/sh
# Usage: scripts/install.sh VENV REQUIREMENTS
# Makes the environment if it must, then installs the pinned packages and the library itself.
set -eu
venv=$1
requirements=$2

if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
    if [ -z "${PYTHON:-}" ]; then
        echo "dynorc needs Python 3.11 or later. Install it, or name it: make PYTHON=/path/to/python" >&2
        exit 1
    fi
    "$PYTHON" -m venv "$venv"
fi
python=$venv/bin/python

# uv takes seconds where pip takes minutes, but only pip knows the user's settings for pip.
with_uv() {
    "$python" -m pip install --quiet --disable-pip-version-check --require-hashes -r envs/installer.txt &&
        "$python" -m uv pip install --quiet --python "$python" --require-hashes -r "$requirements" &&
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
