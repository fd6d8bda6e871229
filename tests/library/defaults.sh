#!/usr/bin/env bash
# defaults.sh LIBRARY: each EVS_..._DEFAULTS initialiser of the headers must have its function.
set -euo pipefail

exported=$(nm -D --defined-only "$1")
macros=$(grep -ohE 'EVS_[A-Z_]+_DEFAULTS' "$(dirname -- "$0")"/../../include/evoscheme/*.h | sort -u)
status=0
for macro in $macros; do
    grep -qw -- "${macro,,}" <<<"$exported" && continue
    echo "${macro,,} needs a line in include/evoscheme/defaults.h and in src/defaults/defaults.c"
    status=1
done
exit "$status"
