#!/usr/bin/env bash
# limits.sh PROGRAM HOST [STEPS]: under each limit, every command gives its usual result, or exits with 2 or 3 and
# the cause. HOST is limited_host.c. STEPS is the number of limits tried in each range.
set -euo pipefail

steps=${3:-5}
scratch=$(mktemp -d)
trap 'rm -rf -- "$scratch"' EXIT
cp -- "$1" "$scratch/evoscheme"
cp -- "$2" "$scratch/host"
cp -- "$(dirname -- "$1")"/libevoscheme.so.? "$scratch"
chmod -R a+rX "$scratch"
cd "$scratch"
export OMP_WAIT_POLICY=passive LD_LIBRARY_PATH=$scratch${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
unset OMP_NUM_THREADS OMP_THREAD_LIMIT OMP_STACKSIZE

without_blas=("./evoscheme --version" "./evoscheme check tsit5 --json" "./evoscheme export rk4 --to c"
    "./evoscheme evolve rk --stages 2 --runs 16 --threads 16 --json" "./evoscheme design fd --offsets -2:2 --json")
with_blas=("./evoscheme design rk --order 4 --minimize error --runs 16 --threads 16 --json"
    "./evoscheme design fd --offsets -4:4 --band 1.5 --json")
commands=("${without_blas[@]}" "${with_blas[@]}" ./host)

# The limit on processes does not bind root.
as_user=()
((EUID != 0)) || as_user=(setpriv --reuid 65534 --regid 65534 --clear-groups)

fail() {
    echo "$*"
    cat err
    exit 1
}

# run LIMITS COMMAND, where LIMITS are options of prlimit. Sets `code`, and leaves the result without its timings.
run() {
    local user=()
    [[ $1 != *nproc* ]] || user=("${as_user[@]}")
    code=0
    # shellcheck disable=SC2086 # both are lists of words
    timeout -s KILL 60 "${user[@]}" prlimit $1 -- $2 >out 2>err || code=$?
    sed '/"performance"/,/}/d' out >result
}

declare -A usual
for command in "${commands[@]}"; do
    run --core=0 "$command"
    ((code == 0)) || fail "$command: exit $code without a limit"
    usual[$command]=$(<result)
done

must_run() {
    local command
    for command in "${@:2}"; do
        run "$1" "$command"
        [[ $code == 0 && $(<result) == "${usual[$command]}" ]] || fail "$1 $command: exit $code, or another result"
    done
}

# sweep OPTION LEAST MOST, in geometric steps
sweep() {
    local limit command ran=0 refused=0
    while read -r limit; do
        for command in "${commands[@]}"; do
            run "$1=$limit" "$command"
            if [[ $code == 0 && $(<result) == "${usual[$command]}" ]]; then
                ((++ran))
            elif [[ $code == [23] && $(<err) =~ memory|ulimit ]]; then
                ((++refused))
            else
                fail "$1=$limit $command: exit $code"
            fi
        done
    done < <(awk -v a="$2" -v b="$3" -v n="$steps" \
        'BEGIN { for (i = 0; i < n; i++) printf "%.0f\n", a * (b / a) ^ (i / (n - 1)) }')
    echo "$1: $ran ran, $refused gave the cause"
}

must_run --as=50000000 "${without_blas[@]}"
for limits in --as=450000000 --as=2048000000 --data=450000000 --nproc=1 --nproc=5 --stack=262144 \
    "--stack=4000000000 --as=2048000000"; do
    must_run "$limits" "${without_blas[@]}" "${with_blas[@]}"
done
OMP_STACKSIZE=1G must_run --as=2048000000 "${without_blas[@]}" "${with_blas[@]}"
OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 must_run "--as=450000000 --nproc=1" ./host

sweep --as 12e6 3e9
sweep --data 2e6 3e9
sweep --stack 64e3 1e9
sweep --nproc 1 24

# A study needs BLAS only once it refines its tableaux.
study="./evoscheme study --runs 1 --repeats 1 --max-generations 2 --quiet"
run --as=100000000 "$study"
[[ $code == 3 && $(<err) == *"ulimit -v"* ]] || fail "$study: exit $code"

# expect_threads COUNT LIMITS RUNS
expect_threads() {
    run "$2" "./evoscheme evolve rk --stages 2 --runs $3 --threads 4 --json"
    grep -q "\"threads\": $1," out || fail "$2, $3 runs: not $1 threads, but $(grep threads out)"
}
expect_threads 4 --core=0 8
OMP_THREAD_LIMIT=3 expect_threads 3 --core=0 8
expect_threads 1 --nproc=1 8
expect_threads 2 --core=0 2
OMP_NUM_THREADS=3 run --core=0 "./evoscheme evolve rk --stages 2 --runs 8 --json"
grep -q '"threads": 3,' out || fail "OMP_NUM_THREADS was not followed"
