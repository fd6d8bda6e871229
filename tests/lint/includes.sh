#!/usr/bin/env bash
# .ci/includes must pass the source, and name each fault that is planted in a copy of it.
set -euo pipefail

root=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/../..
copy=$(mktemp -d)
trap 'rm -rf -- "$copy"' EXIT
cp -r -- "$root"/{include,kernels,src,bench,tests,docs} "$copy"
cd -- "$copy"
"$root/.ci/includes" .

# plant FILE HEADER WORDS: with that include at the end of the file, the check fails with those words.
plant() {
    local said
    mkdir -p -- "$(dirname -- "$1")"
    echo "#include $2" >>"$1"
    if said=$("$root/.ci/includes" .) || [[ $said != *"$3"* ]]; then
        echo "$2 in $1 was not refused with '$3': $said"
        exit 1
    fi
    cp -- "$root/$1" "$1" 2>/dev/null || rm -- "$1"
}

plant src/base/text.c '"engine/random.h"' "further down"
plant src/base/text.c '"../engine/random.h"' "further down"
plant kernels/dispatch.c '<base/text.h>' "further down"
plant src/check/planted.c '"families/stencil/stencil.h"' "knows no family"
plant src/families/multistep/adams.c '"families/stencil/stencil.h"' "shared folder"
plant src/families/runge_kutta/design/search.c '"families/multistep/adams.h"' "shared folder"
plant src/families/weights/trust.c '"families/stencil/stencil.h"' "shared folder"
plant src/jobs/fields.h '"jobs/job.h"' circle
plant src/jobs/session.c '"jobs/scheduler.h"' circle
plant src/scheme/scheme.h '"scheme/family.h"' circle
plant src/planted/planted.c '<stdio.h>' "not in the table"
