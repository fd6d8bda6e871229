#!/usr/bin/env bash
# Fuzzes the readers for SECONDS. The corpus, and any input that fails, stay in build/fuzz.
set -euo pipefail

seconds=${1:-60}
if [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
    echo "fuzz: SECONDS must be a whole number above 0" >&2
    exit 2
fi
cd -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/../.."

sources=(tests/fuzz/readers.c src/base/{checksum,error,host,system,text}.c src/io/{file,json}.c
    src/schemes/{number,number_parse,scheme,tableau}.c)
for reader in src/io/read/*.c; do
    [[ $reader == */load.c ]] || sources+=("$reader")
done
read -ra libraries < <(pkg-config --cflags --libs gmp mpfr jansson)

mkdir -p build/fuzz/corpus
clang -std=c11 -D_XOPEN_SOURCE=700 -Iinclude -Isrc -O1 -g -fsanitize=fuzzer,address,undefined \
    -fno-sanitize-recover=all "${sources[@]}" "${libraries[@]}" -lm -o build/fuzz/readers
exec build/fuzz/readers -max_total_time="$seconds" -timeout=10 -max_len=2048 -artifact_prefix=build/fuzz/ \
    build/fuzz/corpus tests/read/forms
