#!/usr/bin/env bash
# run.sh VENV [PYTEST_ARG...]: checks the package's types, and tests the copy that is installed in VENV.
set -euo pipefail

venv=$(readlink -f -- "$1")
cd -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/../.."
export PATH=$venv/bin:$PATH PYTHONPYCACHEPREFIX=$venv/pycache MPLBACKEND=agg OMP_WAIT_POLICY=passive
python -m mypy --strict --cache-dir "$venv/mypy" src/python/evoscheme tests/python/typed_use.py >&2
exec python -m pytest --quiet "${@:2}"
