#!/usr/bin/env bash
# Builds the program of a commit, given by its hash, in BUILD_DIR/against/HASH, where it is kept for next time.
# The working tree and the repository are only read.
set -euo pipefail

if (($# != 4)); then
    echo "usage: build_commit.sh HASH BUILD_DIR COMPILER C_FLAGS" >&2
    exit 2
fi
root=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/..
folder=$2/against/$1
mkdir -p -- "$folder"
exec 9<"$folder"
if command -v flock >/dev/null; then flock 9; fi

if [[ ! -d $folder/source ]]; then
    rm -rf -- "$folder/unpacking"
    mkdir -- "$folder/unpacking"
    git -C "$root" archive "$1" | tar -x -C "$folder/unpacking"
    mv -- "$folder/unpacking" "$folder/source"
fi
{
    cmake -S "$folder/source" -B "$folder/build" -G Ninja -DCMAKE_BUILD_TYPE=Release \
        "-DCMAKE_C_COMPILER=$3" "-DCMAKE_C_FLAGS=$4" &&
        cmake --build "$folder/build" --target evs_program
} >"$folder/log" 2>&1 || {
    echo "the commit does not build; see $folder/log" >&2
    exit 1
}
