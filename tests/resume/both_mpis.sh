#!/usr/bin/env bash
# Runs ranks.sh with each of Debian's MPIs. Usage: both_mpis.sh BUILD_FOLDER
set -euo pipefail

here=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")
build=$(readlink -f -- "$1")

for pair in "openmpi mpich" "mpich openmpi"; do
    read -r mpi other <<<"$pair"
    # Only libevoscheme-mpi knows MPI, and the program loads the one that lies beside it.
    folder=$build/with-$mpi
    cmake --log-level=WARNING -S "$here/../.." -B "$folder" -G Ninja -DEVS_WERROR=ON -DMPI_C_COMPILER="$(command -v "mpicc.$mpi")" >&2
    cmake --build "$folder" --target evoscheme_mpi >&2
    cp -- "$build/evoscheme" "$folder/"
    "$here/ranks.sh" "mpiexec.$mpi" "$folder/evoscheme" "mpiexec.$other"
    echo "$mpi: passed"
done
