#!/usr/bin/env bash
# Cross-compiles the kernels and the engine for AArch64, runs them under qemu, and compares their bits with the
# same program's on this machine.
set -euo pipefail
cd "$(dirname -- "${BASH_SOURCE[0]}")/../.."

flags=(-std=c11 -O3 -fopenmp -ffp-contract=off -Wall -Wextra -Wconversion -Werror -D_XOPEN_SOURCE=700
    '-DEVS_VERSION_STRING="test"' -I. -Iinclude -Isrc -Itests)
# Only what needs no library but C's, since there are none for the other processor.
sources=(tests/neon/main.c tests/support/reference_*.c kernels/dispatch.c src/{engine,jobs}/*.c src/scheme/trees.c
    src/base/{checksum,error,file,lock,settings,system,text,version}.c)

# build COMPILER FOLDER SET[:FLAGS]...
build() {
    local compiler=$1 folder=$2 set extra source
    mkdir -p "$folder"
    for set in "${@:3}"; do
        read -ra extra <<<"${set#*:}"
        set=${set%%:*}
        for source in kernels/*.c; do
            [[ $source == */dispatch.c ]] ||
                "$compiler" "${flags[@]}" "${extra[@]}" "-DKERNEL_SET=$set" "-DKERNEL_VECTOR=\"vector/$set.h\"" \
                    -c "$source" -o "$folder/$set-${source##*/}.o"
        done
    done
    "$compiler" "${flags[@]}" "${sources[@]}" "$folder"/*.o -lm -o "$folder/check"
}

build aarch64-linux-gnu-gcc build/neon/cross neon: portable:
qemu-aarch64 -L /usr/aarch64-linux-gnu build/neon/cross/check >build/neon/cross/bits
if [[ $(uname -m) == x86_64 ]]; then
    build gcc build/neon/host portable: "avx2:-mavx2 -mfma" "avx512:-mavx512f -mavx512dq -mfma"
    build/neon/host/check | diff - build/neon/cross/bits
    echo "whole runs give the same bits on AArch64 and on this machine"
fi
