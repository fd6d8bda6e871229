#!/usr/bin/env bash
# Fuzzes the readers for SECONDS. The corpus, and any input that fails, stay in build/fuzz.
set -euo pipefail

seconds=${1:-60}
if [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
    echo "fuzz: SECONDS must be a whole number above 0" >&2
    exit 2
fi
cd -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/../.."

# The readers hand their arrays to the families, so the whole library is instrumented.
cmake -S . -B build/fuzz -G Ninja -DCMAKE_C_COMPILER=clang -DEVS_SANITIZE=ON -DEVS_MPI=OFF \
    "-DCMAKE_C_FLAGS_RELEASE=-O1 -g -fsanitize=fuzzer-no-link" >/dev/null
cmake --build build/fuzz --target evs_internal >/dev/null
read -ra libraries < <(pkg-config --cflags --libs gmp mpfr jansson)

mkdir -p build/fuzz/corpus
clang -std=c11 -D_XOPEN_SOURCE=700 -Iinclude -Isrc -O1 -g -fopenmp -fsanitize=fuzzer,address,undefined \
    -fno-sanitize-recover=all tests/fuzz/readers.c build/fuzz/src/libevs_internal.a "${libraries[@]}" -lm \
    -o build/fuzz/readers
# The tests of source code hold a piece of each language.
count=0
while IFS= read -r piece; do
    printf '%b' "${piece:1:-1}" >"build/fuzz/corpus/seed$((count += 1))"
done < <(grep -oE '"([^"\\]|\\.)*"' tests/read/test_code.c | grep -E '=|\|')
exec build/fuzz/readers -max_total_time="$seconds" -timeout=10 -max_len=2048 -artifact_prefix=build/fuzz/ \
    build/fuzz/corpus tests/read/forms
