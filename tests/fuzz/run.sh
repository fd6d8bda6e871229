#!/usr/bin/env bash
# Fuzzes the readers for SECONDS. The corpus, and any input that fails, stay in build/fuzz.
set -euo pipefail

seconds=${1:-60}
if [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
    echo "fuzz: SECONDS must be a whole number above 0" >&2
    exit 2
fi
cd -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/../.."

cmake --preset test >/dev/null
cmake --build build --target evs_internal >/dev/null
read -ra libraries < <(pkg-config --cflags --libs gmp mpfr jansson)

# Only the readers and the families' checks of their arrays are instrumented: the kernels would take minutes.
# Clang counts NULL + 0, the end of an empty list, as a pointer overflow. AddressSanitizer sees real ones.
mkdir -p build/fuzz/corpus
clang -std=c11 -D_XOPEN_SOURCE=700 -Iinclude -Isrc -I. -O1 -g -fsanitize=fuzzer,address,undefined \
    -fno-sanitize=pointer-overflow -fno-sanitize-recover=all \
    tests/fuzz/readers.c src/formats/read/*.c src/families/{*,*/*}/validate.c \
    build/src/libevs_internal.a "${libraries[@]}" -l:libgomp.so.1 -lm -o build/fuzz/readers
# The tests of source code hold a piece of each language.
count=0
while IFS= read -r piece; do
    count=$((count + 1))
    printf '%b' "${piece:1:-1}" >"build/fuzz/corpus/seed$count"
done < <(grep -oE '"([^"\\]|\\.)*"' tests/read/test_code.c | grep -E '=|\|')
exec build/fuzz/readers -max_total_time="$seconds" -timeout=10 -max_len=2048 -artifact_prefix=build/fuzz/ \
    build/fuzz/corpus tests/read/forms
