#!/usr/bin/env bash
# Real ranks on this machine: they give the bits of one process, and neither hang nor lose work when one fails or dies.
# Usage: ranks.sh MPIEXEC EVOSCHEME [MPIEXEC_OF_ANOTHER_MPI]
set -euo pipefail

launcher=$1 program=$2 foreign_launcher=${3:-}
folder=$(mktemp -d)
trap 'jobs -p | xargs -r kill; rm -rf -- "$folder"' EXIT
cd -- "$folder"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_hwloc_base_binding_policy=none
export OMP_WAIT_POLICY=passive
# Both launchers end a job that hangs after this many seconds.
export MPIEXEC_TIMEOUT=120

fail() {
    echo "ranks: $*" >&2
    exit 1
}

# The performance section is the only part that may differ.
same() {
    cmp <(sed '/^  "performance": {/,/^  }/d' "$1") <(sed '/^  "performance": {/,/^  }/d' "$2") || fail "$3"
}

printf 'offsets = [-2 -1 0 1 2]\nweights = [9/4 -5 0 5 -9/4]\n' >steep.txt
for command in "evolve fd --central 4 --runs 7" "evolve rk --stages 4 --runs 1 --refine" \
    "design rk --order 5 --minimize error --method combined --runs 80" "design rk --order 6" \
    "design ab --steps 4 --order 2 --maximize real-stability" \
    "design sbp --interior steep.txt --boundary-order 1 --rows 5 --minimize radius"; do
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

sweep=(sweep rk --stages 3 --runs 4 --max-generations 200 --vary "strategy=published,shade" --vary "refine=no,yes")
"$program" "${sweep[@]}" --out swept-alone >/dev/null
"$launcher" -n 2 "$program" "${sweep[@]}" --out swept-team >/dev/null
cmp swept-alone/runs.csv swept-team/runs.csv || fail "a sweep differs on 2 ranks"

# refused CODE CAUSE LAUNCHER_ARGS...: the job ends with that code, and says the cause and nothing else, once.
refused() {
    local code=0
    # Open MPI would otherwise pause between its signals to ranks that have already ended.
    OMPI_MCA_odls_base_sigkill_timeout=0 "$launcher" "${@:3}" >printed 2>errors || code=$?
    [[ $code == "$1" && $(grep -c '^evoscheme:' errors) == 1 && $(<errors) == *"$2"* ]] ||
        fail "'${*:3}' gave exit $code, where $1 and \"$2\" were due: $(<errors)"
}

quick=("$program" evolve fd --central 2 --runs 3 --threads 1)
echo damaged >damaged
refused 2 order -n 2 "$program" evolve rk --stages 4 --order 5
refused 2 "same command" -n 2 "${quick[@]}" : -n 1 "${quick[@]}" --seed 2
refused 2 "same command" -n 1 "${quick[@]}" : -n 1 "$program" design fd --offsets 0:4
refused 2 "rank 1: unknown option" -n 1 "${quick[@]}" : -n 1 "${quick[@]}" --no-such-option
refused 2 "unknown command" -n 1 "$program" evolv : -n 1 "${quick[@]}"
refused 3 "cannot write 'absent/out'" -n 3 "${quick[@]}" --out absent/out
refused 3 "cannot write 'absent/history'" -n 2 "${quick[@]}" --history absent/history
refused 3 "cannot write '/dev/full'" -n 2 "${quick[@]}" --out /dev/full
refused 2 "cannot resume from 'damaged'" -n 3 "${quick[@]}" --checkpoint damaged
refused 3 "cannot create the folder" -n 2 "$program" "${study[@]}" --out damaged/study

mkdir with without
awk 'BEGIN { for (i = 0; i < 40; i++) print i / 10, sin(i / 10), cos(i / 10) }' >with/samples
sampled=("${quick[@]}" --samples samples --out "$folder/sampled.json")
refused 2 "rank 2: cannot read 'samples'" -n 2 -wdir "$folder/with" "${sampled[@]}" : -n 1 -wdir "$folder/without" "${sampled[@]}"
refused 2 "cannot read 'samples'" -n 1 -wdir "$folder/without" "${sampled[@]}" : -n 1 -wdir "$folder/with" "${sampled[@]}"
[[ ! -e sampled.json ]] || fail "a search that could not start wrote a result"

if [[ $foreign_launcher ]]; then
    code=0
    "$foreign_launcher" -n 2 "${quick[@]}" --out foreign.json 2>errors || code=$?
    [[ $code == 2 && $(<errors) == *"another MPI"* && ! -e foreign.json ]] ||
        fail "another MPI's launcher gave exit $code: $(<errors)"
fi

# process_of_rank RANK PID: the first descendant of PID that the launcher gave this rank.
process_of_rank() {
    local child children
    read -ra children <<<"$(cat /proc/"$2"/task/*/children)"
    for child in "${children[@]}"; do
        if grep -qzxE "(OMPI_COMM_WORLD|PMI)_RANK=$1" /proc/"$child"/environ; then
            echo "$child"
        else
            process_of_rank "$1" "$child"
        fi
    done
}

# start_and_wait_for_size BYTES RANKS COMMAND...: leaves $job running, with a checkpoint of that size.
start_and_wait_for_size() {
    rm -f save
    "$launcher" -n "${@:2}" --threads 1 --checkpoint save >printed 2>errors &
    job=$!
    until [[ -f save && $(stat -c %s save) -gt $1 ]]; do
        kill -0 "$job" || fail "the search ended before it could be stopped: $(<errors)"
        sleep 0.01
    done
}

# No save falls due in these, so a file that holds the state of a run was written on the way out.
endless=("$program" evolve rk --stages 6 --runs 3 --max-generations 100000000 --stall 100000000 --checkpoint-every 1000)
for blow in "KILL 2" "TERM 0" "TERM 1"; do
    read -r signal rank <<<"$blow"
    start_and_wait_for_size 0 3 "${endless[@]}"
    (mkdir -p second && cd second && refused 2 "is in use" -n 2 "${endless[@]}" --checkpoint ../save)
    kill -s "$signal" "$(process_of_rank "$rank" "$job")"
    if wait "$job"; then fail "SIG$signal to rank $rank went unnoticed"; fi
    (($(stat -c %s save) > 50000)) || fail "rank 0 did not save after SIG$signal to rank $rank"
    refused 2 "other settings" -n 1 "${quick[@]}" --checkpoint save # and not "in use"
done

long=("$program" evolve rk --stages 6 --runs 16 --max-generations 40000 --json)
"${long[@]}" >alone.json
# The file passes this size once it holds the states of both ranks' runs.
start_and_wait_for_size 150000 2 "${long[@]}" --checkpoint-every 0.05
kill -9 "$(process_of_rank 1 "$job")"
if wait "$job"; then fail "the killed rank went unnoticed"; fi
"$launcher" -n 3 "${long[@]}" --threads 1 --checkpoint save >team.json
if grep -q '"resumed_evaluations": 0' team.json; then fail "nothing was resumed"; fi
same alone.json team.json "resuming on 3 ranks changed the result"
