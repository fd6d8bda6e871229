#!/usr/bin/env bash
# run.sh BUILD_DIR [FORMAT...]: installs the Python clients under BUILD_DIR, then checks BUILD_DIR/evoscheme's exports.
set -euo pipefail

here=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")
build=$(readlink -f -- "$1")
venv=$build/interop/venv

if ! cmp -s -- "$here/requirements.txt" "$venv/requirements.txt"; then
    echo "interop: installing SciPy, NodePy, Diffrax and JAX from PyPI into $venv" >&2
    python3 -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --no-compile --requirement "$here/requirements.txt" >&2
    cp -- "$here/requirements.txt" "$venv/"
fi

export PYTHONPYCACHEPREFIX=$build/interop/pycache MPLBACKEND=agg JAX_PLATFORMS=cpu JAX_ENABLE_X64=1
# PETSc runs as one process, which needs neither Open MPI's daemon nor a network.
export OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_btl=self OMPI_MCA_pml=ob1
if (($# == 1)); then
    PATH=$venv/bin:$PATH "$here/../manual/run.sh" --interop "$build/evoscheme" "$here"/../../docs/{tutorial,advection}.md
fi
exec "$venv/bin/python" "$here/main.py" "$build/evoscheme" "${@:2}"
