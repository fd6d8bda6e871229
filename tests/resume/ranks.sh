#!/usr/bin/env bash
# Real ranks on this machine: they give the bits of one process, also after one of them is killed.
# Usage: ranks.sh MPIEXEC EVOSCHEME
set -euo pipefail

launcher=$1 program=$2
folder=$(mktemp -d)
trap 'rm -rf -- "$folder"' EXIT
cd -- "$folder"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_hwloc_base_binding_policy=none

fail() {
    echo "ranks: $*" >&2
    exit 1
}

# The performance section is the only part that may differ.
same() {
    cmp <(sed '/^  "performance": {/,/^  }/d' "$1") <(sed '/^  "performance": {/,/^  }/d' "$2") || fail "$3"
}

for command in "evolve fd --central 4 --runs 7" "evolve rk --stages 4 --runs 1 --refine" \
    "design rk --order 5 --minimize error --method combined --runs 80" "design rk --order 6" \
    "design ab --steps 4 --order 2 --maximize real-stability"; do
    read -ra words <<<"$command"
    "$program" "${words[@]}" --json >alone.json
    "$launcher" -n 3 "$program" "${words[@]}" --threads 2 --json >team.json
    grep -q '"ranks": 3' team.json || fail "$command ran without its team"
    same alone.json team.json "$command differs on 3 ranks"
done

study=(study validation --runs 2 --max-generations 20)
"$program" "${study[@]}" --out alone >/dev/null
"$launcher" -n 2 "$program" "${study[@]}" --out team >/dev/null
for file in alone/*.csv; do cmp "$file" "team/${file#alone/}" || fail "$file differs on 2 ranks"; done

code=0
"$launcher" -n 2 "$program" evolve rk --stages 4 --order 5 2>errors || code=$?
[[ $code == 2 && $(grep -c '^evoscheme:' errors) == 1 ]] || fail "a bad request gave exit $code: $(cat errors)"
if "$launcher" -n 1 "$program" evolve rk --stages 4 : -n 1 "$program" evolve rk --stages 4 --seed 2 2>errors >/dev/null ||
    ! grep -q 'same command' errors; then
    fail "ranks with different seeds worked together"
fi

long=(evolve rk --stages 6 --runs 16 --max-generations 40000 --json)
"$program" "${long[@]}" >alone.json
"$launcher" -n 2 "$program" "${long[@]}" --threads 1 --checkpoint save --checkpoint-every 0.05 >/dev/null 2>&1 &
job=$!
# The file passes this size once it holds the states of both ranks' runs.
until [[ -f save && $(stat -c %s save) -gt 150000 ]]; do
    kill -0 "$job" || fail "the search ended before a rank could be killed"
    sleep 0.01
done
read -ra ranks <<<"$(cat /proc/"$job"/task/*/children)"
kill -9 "${ranks[-1]}"
if wait "$job"; then fail "the killed rank went unnoticed"; fi
"$launcher" -n 3 "$program" "${long[@]}" --threads 1 --checkpoint save >team.json
if grep -q '"resumed_evaluations": 0' team.json; then fail "nothing was resumed"; fi
same alone.json team.json "resuming on 3 ranks changed the result"
