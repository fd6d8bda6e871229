#!/usr/bin/env bash
# faults.sh PROGRAM: run.sh must reject pages that are wrong, and renew them without losing their elisions.
# shellcheck disable=SC2016 # pages hold literal dollars and backquotes
set -euo pipefail

run=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/run.sh
program=$1
page=$(mktemp)
trap 'rm -f -- "$page"' EXIT

block() {
    printf '%s\n' '```console' "$@" '```'
}

# expect STATUS, of run.sh on the page that standard input holds.
expect() {
    local status=0
    cat >"$page"
    "$run" "$program" "$page" >/dev/null 2>&1 || status=$?
    ((status == $1)) || { echo "exit $status, not $1, for:" && cat -- "$page" && exit 1; }
}

block '$ seq 9 12' ... 10 1... ... | expect 0
block '$ false' '$ echo $?' 1 | expect 0
block "\$ cat > in <<'EOF'" 'a[1]   *(2)' EOF '$ cat in' 'a[1] *(2)' | expect 0
block '$ echo 17,000 a second' '~2.5 million a second' | expect 0
block '$ echo none a second' '~2 a second' | expect 1
block '$ seq 3' 1 2 | expect 1
block '$ seq 3' 1 2 3 4 | expect 1
block '$ seq 3' 1... 3 | expect 1
block '$ seq 3' ... 3 ... 1 ... | expect 1
block '$ echo a1' 'a[1]' | expect 1
block '$ echo a1' 'a*' | expect 1
block '$ false' | expect 1
block 'evoscheme list' | expect 1
{ echo '## Section' && block '$ true'; } | expect 1

command='$ printf "%s\n" title "order 5" norm "speed 17" end'
block "$command" ... 'order 4' ... 'speed ...' >"$page"
"$run" --renew "$program" "$page" >/dev/null
block "$command" ... 'order 5' ... 'speed ...' end | diff - "$page"
