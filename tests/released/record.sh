#!/usr/bin/env bash
# record.sh PROGRAM: has a released evoscheme answer the rows of commands.tsv that have no document yet.
# A row named resume-* also gets a checkpoint, from a run that is killed on its way.
set -euo pipefail
program=$(readlink -f -- "$1")
here=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")
scratch=$(mktemp -d)
trap 'rm -rf -- "$scratch"' EXIT
cd -- "$scratch"
ln -s -- "$here/inputs" "$here/documents" .

# Whether the checkpoint "save" holds between a quarter and nine tenths of the command's work. Prints the
# evaluations that it holds.
is_unfinished() {
    cp save copy
    "$program" "$@" --json --checkpoint copy | python3 -c '
import json, sys
cost = json.load(sys.stdin)["performance"]
print(cost["resumed_evaluations"])
sys.exit(not 0.25 < cost["resumed_evaluations"] / cost["evaluations"] < 0.9)'
}

while IFS=$'\t' read -r name code _ line; do
    [[ -e documents/$name.json ]] && continue
    read -ra words <<<"$line"
    "$program" "${words[@]}" --json >"documents/$name.json" || (($? == code))
    [[ $name == resume-* ]] || continue
    for ((delay = 10; ; delay += delay / 5)); do
        ((delay < 20000)) || { echo "$name was never caught on its way" >&2 && exit 1; }
        rm -f save
        timeout --foreground -s KILL "${delay}e-3" "$program" "${words[@]}" --threads 1 \
            --checkpoint save --checkpoint-every 0.002 >/dev/null || true
        [[ -f save ]] && is_unfinished "${words[@]}" >"$here/checkpoints/$name.evaluations" && break
    done
    cp save "$here/checkpoints/$name.checkpoint"
done <"$here/commands.tsv"
