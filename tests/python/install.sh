#!/usr/bin/env bash
# install.sh VENV WHEEL: installs the wheel, and what its tests and its benchmark need.
set -euo pipefail

requirements=$(dirname -- "$0")/requirements.txt
if ! cmp -s -- "$requirements" "$1/requirements.txt"; then
    echo "python: installing pytest, mypy, SciPy, NodePy and IPython from PyPI into $1"
    python3 -m venv "$1"
    "$1/bin/python" -m pip install --quiet --no-compile --requirement "$requirements"
    cp -- "$requirements" "$1/"
fi
"$1/bin/python" -m pip install --quiet --disable-pip-version-check --no-deps --force-reinstall "$2"
