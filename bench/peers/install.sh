#!/usr/bin/env bash
# Builds pagmo, scipy and least-squares in BUILD_DIR/peers, each only when stale. It needs the Debian packages
# listed in ./packages. least_squares_peer.py gives its own command line. The other two are called as
#
#     PEER ALGORITHM PROBLEM POPULATION GENERATIONS SEED TARGET
#
# and print "seconds evaluations best_residual". PROBLEM is central6, rk4 (order 4 in 4 stages) or rk6 (order 5
# in 6); pagmo also has rk6-squares. With TARGET 0 all generations run; otherwise a run ends soon after its
# residual is that low. The seconds cover the search from its first evaluation on, without start-up and
# sampling.
set -euo pipefail

if (($# != 1)); then
    echo "usage: install.sh BUILD_DIR" >&2
    exit 2
fi
here=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")
mkdir -p -- "$1/peers"
out=$(readlink -f -- "$1/peers")

# stale PRODUCT SOURCE
stale() {
    [[ ! -x $1 || $2 -nt $1 || $here/install.sh -nt $1 ]]
}

if stale "$out/pagmo" "$here/pagmo_peer.cpp"; then
    flags=(-std=c++17 -O3 -march=native -ffp-contract=fast -DNDEBUG -Wall -Wextra -Wconversion)
    # cmaes hands Eigen's matrices between this program and the library, which aligns them to 16 bytes.
    flags+=(-isystem /usr/include/eigen3 -DEIGEN_DONT_VECTORIZE -DEIGEN_MAX_ALIGN_BYTES=16)
    g++ "${flags[@]}" "$here/pagmo_peer.cpp" -o "$out/pagmo.new" -lpagmo -lboost_serialization -pthread
    mv -- "$out/pagmo.new" "$out/pagmo"
fi

# wrap PROGRAM SCRIPT
wrap() {
    stale "$out/$1" "$here/$2" || return 0
    cp -- "$here/$2" "$out/$1_peer.py"
    # Debian's SciPy belongs to Debian's interpreter, whichever python3 comes first on the path.
    cat >"$out/$1.new" <<'WRAPPER'
#!/bin/sh
export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1
exec /usr/bin/python3 -I "$0_peer.py" "$@"
WRAPPER
    chmod +x -- "$out/$1.new"
    mv -- "$out/$1.new" "$out/$1"
}

wrap scipy scipy_peer.py
wrap least-squares least_squares_peer.py
