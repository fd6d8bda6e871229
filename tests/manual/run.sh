#!/usr/bin/env bash
# run.sh [--renew] [--interop] PROGRAM [PAGE...]: runs the examples of the manual, as README.md here describes.
set -euo pipefail

here=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")
# shellcheck source=tests/manual/outputs.sh disable=SC1091
source "$here/outputs.sh"

# These need not lead with a command: one is about the source, and tests/library and tests/python run the others' examples.
exempt=" architecture.md library.md python.md "

renew=false interop=false
while [[ $1 == --* ]]; do
    case $1 in
    --renew) renew=true ;;
    --interop) interop=true ;;
    *) echo "manual: unknown option $1" >&2 && exit 2 ;;
    esac
    shift
done
[[ -x $1 ]] || { echo "manual: $1 is not a program" >&2 && exit 2; }
PATH=$(dirname -- "$(readlink -e -- "$1")"):$PATH
pages=("${@:2}")
((${#pages[@]})) || pages=("${here%/tests/manual}"/{README.md,docs/*.md})

scratch=$(mktemp -d)
trap 'rm -rf -- "$scratch"' EXIT
export OMP_WAIT_POLICY=passive
examples=0 failures=0 status=0

fail() {
    printf '%s:%s: %s\n' "$page" "$1" "$2" >&2
    failures=$((failures + 1))
}

# Runs the command at lines[n], moves n past its output, and prints the example as the page should have it.
run_example() {
    local first=$((n + 1)) command=${lines[n]#'$ '} before=$status
    if [[ $command == *"<<'EOF'" ]]; then
        until [[ ${lines[n]} == EOF ]]; do command+=$'\n'${lines[++n]}; done
    else
        while [[ ${lines[n]} == *\\ ]]; do command+=$'\n'${lines[++n]}; done
    fi
    shown=()
    for ((n++; n < ${#lines[@]}; n++)); do
        [[ ${lines[n]} != '$ '* && ${lines[n]} != '```' ]] || break
        shown+=("${lines[n]}")
    done

    status=0 examples=$((examples + 1))
    (cd -- "$folder" && bash -o pipefail -c "(exit $before); $command") </dev/null >"$scratch/output" 2>&1 || status=$?
    mapfile -t printed <"$scratch/output"
    if [[ ${printed[*]} == *Sanitizer* || ${printed[*]} == *'runtime error:'* ]] ||
        [[ $status != 0 && ${lines[n]:-} != '$ echo $?' ]]; then
        fail "$first" "exit $status from: $command"$'\n'"$(<"$scratch/output")"
    elif ! outputs_agree; then
        renewed_output >"$scratch/renewed"
        if ! $renew; then
            fail "$first" "other output from: $command"
            printf '%s\n' "${shown[@]}" | diff -u --label shown --label printed - "$scratch/renewed" >&2 || true
        fi
        mapfile -t shown <"$scratch/renewed"
    fi
    printf '%s\n' "\$ $command" "${shown[@]}"
}

# Runs the examples of `page`, and prints the page as it should be.
run_page() {
    local lines n=0 running=false leads=false past_lead=false
    mapfile -t lines <"$page"
    folder=$(mktemp -d -p "$scratch")
    while ((n < ${#lines[@]})); do
        if $running && [[ ${lines[n]} == '$ '* ]]; then
            $past_lead || leads=true
            run_example
            continue
        fi
        if $running && [[ ${lines[n]} != '```' ]]; then fail $((n + 1)) "a console block starts with a command"; fi
        case ${lines[n]} in
        '```console') running=true ;;
        '```console interop') running=$interop ;;
        *'```console'*) fail $((n + 1)) "this block would not be run" ;;
        '```') running=false ;;
        '## '*) past_lead=true ;;
        esac
        printf '%s\n' "${lines[n++]}"
    done
    $leads || [[ $exempt == *" ${page##*/} "* ]] || fail 1 "no example comes before the first section"
}

for page in "${pages[@]}"; do
    run_page >"$scratch/page"
    if $renew && ! cmp -s -- "$scratch/page" "$page"; then
        cat -- "$scratch/page" >"$page"
        echo "renewed $page"
    fi
done
echo "manual: $examples commands, $failures failures"
((failures == 0)) || { echo "tests/manual/README.md says how to write and renew examples." >&2 && exit 1; }
