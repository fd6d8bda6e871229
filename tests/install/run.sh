#!/usr/bin/env bash
# run.sh BUILD_DIR: installs BUILD_DIR in a scratch folder, and uses it and its packages as other people would.
set -euo pipefail

here=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")
root=$(dirname -- "$(dirname -- "$here")")
build=$(readlink -f -- "$1")
scratch=$(mktemp -d)
prefix=$scratch/moved
log=$scratch/log
unset CMAKE_BUILD_TYPE DESTDIR LD_LIBRARY_PATH
export OMP_WAIT_POLICY=passive

exec 3>&2
finish() {
    (($? == 0)) || { tail -n 40 -- "$log" && echo "install: failed: $step"; } >&3
    rm -rf -- "$scratch"
}
trap finish EXIT

fail() {
    echo "$*"
    exit 1
}

# expect WANTED FOUND
expect() {
    [[ $1 == "$2" ]] || fail "expected '$1', found '$2'"
}

# The study must need nothing but PROGRAM and gnuplot.
run_study() {
    rm -rf study
    "$1" study --runs 1 --repeats 1 --max-generations 2 --quiet
    [[ -s study/index.html && $(find study -name '*.svg' -size +0) ]] || fail "no report, or no figures"
}

install_and_move() {
    cmake --install "$build" --prefix "$scratch/first"
    mv first "$prefix"
    libdir=$(dirname -- "$(find "$prefix" -name libevoscheme.so)")
    mpi=$(find "$libdir" -name libevoscheme-mpi.so -printf mpi)
    # Debugging information may name the sources.
    strip --strip-debug "$prefix/bin/evoscheme" "$libdir"/*.so.*.*
    if grep -rlF -e "$root/" -e "$build/" -e "$scratch/first" "$prefix" --exclude='*.md'; then
        fail "these files name the source, the build or the first prefix"
    fi
    [[ -s $prefix/share/doc/evoscheme/LICENSE && -s $prefix/share/doc/evoscheme/docs/install.md ]]
    [[ $(readelf -d "$libdir/libevoscheme.so") == *'soname: [libevoscheme.so.'[0-9]']'* ]]
    [[ $(readelf -d "$prefix/bin/evoscheme") == *"path: [\$ORIGIN/../${libdir#"$prefix"/}]"* ]]
    "$root/tests/library/binaries.sh" "$prefix/bin/evoscheme" "$libdir"/*.so
    "$prefix/bin/evoscheme" design rk --order 3 --quiet
}

libraries_export_what_the_headers_declare() {
    nm -D --defined-only --format=just-symbols "$libdir"/*.so | sort -u >exported
    if grep -v '^evs_' exported; then fail "these names are exported"; fi
    cat "$prefix"/include/evoscheme/*.h | tr '\n' ' ' | grep -oP 'EVS_API [^;(#]*\b\Kevs_\w+(?=\()' | sort -u >declared
    diff declared exported
}

headers_compile_alone() {
    local header
    for header in "$prefix"/include/evoscheme/*.h; do
        echo "#include <evoscheme/${header##*/}>" >alone.c
        cc -std=c11 -Wall -Wextra -pedantic -Werror -fsyntax-only -I "$prefix/include" alone.c
        c++ -x c++ -std=c++11 -Wall -Wextra -pedantic -Werror -fsyntax-only -I "$prefix/include" alone.c
    done
}

find_package_works() {
    cmake -S "$here/installed" -B installed -G Ninja -DCMAKE_PREFIX_PATH="$prefix" -DCOMPONENTS="$mpi"
    cmake --build installed
    grep -F "evoscheme_DIR:PATH=$libdir/" installed/CMakeCache.txt
    expect "order 2" "$(installed/consumer)"
}

program_finds_any_mpi_library() {
    [[ $mpi ]] || return 0
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
        OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1 LD_DEBUG=libs LD_DEBUG_OUTPUT=$scratch/loaded \
        timeout 120 mpirun -n 2 "$prefix/bin/evoscheme" evolve rk --stages 2 --runs 4 --threads 1
    grep "calling init: $prefix/.*/libevoscheme-mpi" loaded.*
}

pkg_config_works() {
    local flags
    export PKG_CONFIG_PATH=$libdir/pkgconfig
    expect "$("$prefix/bin/evoscheme" --version)" "evoscheme $(pkg-config --modversion evoscheme)"
    read -ra flags <<<"$(pkg-config --cflags --libs evoscheme)"
    cc "$here/consumer.c" "${flags[@]}" -o consumer
    expect "order 2" "$(LD_LIBRARY_PATH=$libdir ./consumer)"
}

# bash_offers WORD...: the completions of the last word.
bash_offers() {
    COMP_WORDS=(evoscheme "$@") COMP_CWORD=$#
    _evoscheme evoscheme "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
}

man_page_and_bash_have_every_option() {
    local page=$prefix/share/man/man1/evoscheme.1 name words options
    expect "" "$(groff -man -ww -z "$page" 2>&1)"
    groff -man -Tascii -P-cbou "$page" >page.txt
    # shellcheck source=/dev/null
    source "$prefix/share/bash-completion/completions/evoscheme"
    "$prefix/bin/evoscheme" --help | sed -n '/^Commands:/,/^$/p' | grep -oP '^  \K\w+( \w+)?' >commands
    while read -r name; do
        read -ra words <<<"$name"
        options=$("$prefix/bin/evoscheme" "${words[@]}" --help | grep -oP '^  \K--[\w-]+' | xargs)
        expect "$options" "$(bash_offers "${words[@]}" --)"
        expect "$options" "$(sed -n "/^   evoscheme $name\$/,/^ *Examples\$/p" page.txt |
            grep -oP '^ {9}\K--[\w-]+' | xargs)"
    done <commands
}

shells_complete() {
    local typed wanted words
    mkdir folder
    touch folder.txt
    while IFS='|' read -r typed wanted; do
        read -ra words <<<"$typed"
        expect "$wanted" "$(bash_offers "${words[@]}")"
        typed=$(timeout 60 zsh -f "$here/complete.zsh" "$prefix/share/zsh/site-functions" "evoscheme $typed" </dev/null)
        typed=${typed%[=/]}
        expect "$wanted" "${typed##* }"
    done <<'END'
des|design
evolve r|rk
design rk --order 4 --emb|--embedded
study val|validation
study --out fol|folder
check rk4 cash|cash-karp
evolve fd --samples folder.|folder.txt
END
}

packages_work() {
    local package=("$build"/packages/evoscheme_*.deb) depends needed
    depends=$(dpkg-deb --field "${package[0]}" Depends)
    for needed in libc6 libgmp libmpfr libjansson liblapacke libopenblas gnuplot-nox; do
        [[ $depends == *"$needed"* ]] || fail "$needed is not among: $depends"
    done
    [[ $depends != *mpi* ]] || fail "MPI is among: $depends"
    if [[ $mpi ]]; then [[ $(dpkg-deb --field "$build"/packages/evoscheme-mpi_*.deb Depends) == *lib*mpi* ]]; fi
    apt-get install --simulate "$build"/packages/*.deb
    dpkg-deb --extract "${package[0]}" unpacked
    ls unpacked/usr/share/{man/man1/evoscheme.1.gz,zsh/vendor-completions/_evoscheme,doc/evoscheme/copyright}
    run_study unpacked/usr/bin/evoscheme
}

fetch_content_works_and_leaks_nothing() {
    # A repository of the working tree, so that uncommitted changes are tested too.
    git init --quiet --initial-branch main repository
    cp -r "$root"/{CMakeLists.txt,README.md,LICENSE,bench,data,docs,include,kernels,src,tests} repository
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -qm Test
    cmake -S "$here/fetched" -B fetched -G Ninja -DURL="file://$scratch/repository"
    cmake --build fetched
    expect "order 2" "$(fetched/consumer)"
    expect "" "$(cat fetched/inherited_flags)"
    expect "" "$(find fetched -name 'CPack*' -o -type f -name evoscheme)"
    expect "Total Tests: 0" "$(ctest --test-dir fetched -N | tail -n 1)"
    cmake --install fetched --prefix "$scratch/parent"
    [[ ! -e parent ]] || fail "installed unasked: $(find parent)"
}

runs_once_the_checkout_is_gone() {
    cmake fetched -DEVS_INSTALL=ON
    cmake --build fetched
    cmake --install fetched --prefix "$scratch/parent"
    rm -rf repository fetched
    run_study parent/bin/evoscheme
}

cd "$scratch"
for step in install_and_move libraries_export_what_the_headers_declare headers_compile_alone find_package_works \
    program_finds_any_mpi_library pkg_config_works man_page_and_bash_have_every_option shells_complete \
    packages_work fetch_content_works_and_leaks_nothing runs_once_the_checkout_is_gone; do
    "$step" >"$log" 2>&1
    echo "install: ok: $step" >&2
done
