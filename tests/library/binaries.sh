#!/usr/bin/env bash
# binaries.sh FILE...: none may look for libraries in the current folder, load BLAS at its start, or need Jansson 2.14.
set -euo pipefail

for file; do
    dynamic=$(LC_ALL=C readelf -d "$file")
    [[ $dynamic == *NEEDED* ]]
    # An entry that is empty or relative starts from the current folder.
    if sed -n 's/.*PATH.*\[\(.*\)\]$/\1/p' <<<"$dynamic" | tr : '\n' | grep -vE '^(/|[$]ORIGIN(/|$))'; then
        echo "$file: $(grep PATH <<<"$dynamic")"
        exit 1
    fi
    if nm -D --undefined-only "$file" | grep -E ' (cblas_|LAPACKE_|openblas_)'; then
        echo "$file links these: add them to src/numerics/blas_calls.c"
        exit 1
    fi
    if nm -D --undefined-only "$file" | grep -E ' json_object_(getn|setn|deln|iter_key_len)'; then
        echo "$file needs Jansson 2.14"
        exit 1
    fi
done
