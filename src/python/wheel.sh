#!/usr/bin/env bash
# wheel.sh FOLDER: builds FOLDER/evoscheme-*.whl, with the system's libraries and their licences inside, and names it.
set -euo pipefail
shopt -s nullglob

root=$(readlink -f -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")/../..")
mkdir -p -- "$1"
folder=$(readlink -f -- "$1")
tools=("scikit-build-core~=1.2" "auditwheel~=6.8" "patchelf~=0.19" wheel)
scratch=$(mktemp -d)
trap 'rm -rf -- "$scratch"' EXIT

if ! grep -qsxF -- "${tools[*]}" "$folder/tools/installed"; then
    echo "wheel: installing from PyPI into $folder/tools: ${tools[*]}" >&2
    python3 -m venv "$folder/tools"
    "$folder/tools/bin/python" -m pip install --quiet --no-compile "${tools[@]}" >&2
    echo "${tools[*]}" >"$folder/tools/installed"
fi
PATH=$folder/tools/bin:$PATH

# The Debian package that a file came from. Since /usr was merged, dpkg may know it by either path.
package_of() {
    local path
    path=$(readlink -f -- "$1")
    { dpkg-query -S "$path" 2>/dev/null || dpkg-query -S "${path#/usr}"; } | sed 's/: .*//; q'
}

# add_licences UNPACKED: for each library that auditwheel copied, as NAME-HASH.so.N, the terms of its package.
add_licences() {
    local licences copy hash original package common
    licences=$(echo "$1"/*.dist-info)/licenses/bundled
    mkdir -p -- "$licences"
    printf '%s\n\n' "The libraries in evoscheme.libs are Debian's builds, renamed. Each may be replaced by another build." \
        "Their terms are in this folder. For their sources: apt-get source SOURCE=VERSION, or https://snapshot.debian.org" \
        >"$licences/README"
    ldd "$scratch"/plain/*/evoscheme/native/* | awk '$2 == "=>" { print $3 }' | sort -u | xargs sha256sum >"$scratch/hashes"
    for copy in "$1"/evoscheme.libs/*; do
        hash=$(grep -oP -- '-\K[0-9a-f]{8}(?=[.])' <<<"${copy##*/}" | tail -n 1)
        original=$(awk -v hash="$hash" 'index($1, hash) == 1 { print $2; exit }' "$scratch/hashes")
        package=$(package_of "${original:?cannot tell where ${copy##*/} came from}")
        dpkg-query -W -f "${copy##*/}: \${Package}.txt, source \${source:Package}=\${source:Version}\n" "$package" \
            >>"$licences/README"
        cp -- "/usr/share/doc/${package%:*}/copyright" "$licences/${package%:*}.txt"
    done
    # Debian's files leave out the texts of common licences, and name them.
    for common in /usr/share/common-licenses/*; do
        if grep -qF -- "$common" "$licences"/*.txt; then cp -- "$common" "$licences/"; fi
    done
}

# shellcheck disable=SC2016 # the loader expands it
blas='$ORIGIN/libevoscheme-blas.so'
SKBUILD_BUILD_DIR=${SKBUILD_BUILD_DIR:-$folder/cmake} python -m pip wheel --quiet --no-deps --no-build-isolation \
    --config-settings "cmake.define.EVS_OPENBLAS_NAME=$blas" --config-settings "cmake.define.EVS_LAPACKE_NAME=$blas" \
    --wheel-dir "$scratch" "$root" >&2
python -m wheel unpack --dest "$scratch/plain" "$scratch"/*.whl >/dev/null
auditwheel repair --zip-compression-level 0 --wheel-dir "$scratch/repaired" "$scratch"/*.whl 2>"$scratch/log" ||
    { cat -- "$scratch/log" >&2 && exit 1; }
python -m wheel unpack --dest "$scratch/whole" "$scratch"/repaired/*.whl >/dev/null
add_licences "$scratch"/whole/*
rm -f -- "$folder"/*.whl
python -m wheel pack --dest-dir "$folder" "$scratch"/whole/* >/dev/null
printf '%s\n' "$folder"/*.whl
