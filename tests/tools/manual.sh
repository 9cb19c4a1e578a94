#!/bin/bash
# The examples of the README and of the manual run as they are written.
. "$(dirname "$0")/harness.sh"

mpirun() { ranks "${@:2}"; }

# Runs the commands from standard input.
follow() {
    cat >commands.sh
    [[ -s commands.sh ]]
    # shellcheck disable=SC1091
    . ./commands.sh >printed </dev/null
}

commands() {
    sed -n '/^\.EX/,/^\.EE/{/^\./!p}' | sed "s/\\\\-/-/g; s/\\\\(aq/'/g; s/\\\\&//g; s/\\\\e/\\\\/g"
}

examples_of() { sed -n '/^\.SH EXAMPLE/,$p' "$ROOT/man/$1" | commands; }

test_the_readme() {
    awk '/^## / { use = $2 == "Use" } /^```/ { code = !code; next } use && code' "$ROOT/README.md" |
        follow
    assert_contains printed error_u
    [[ -s dissipation.png ]]
}

test_the_readme_links_to_every_page() {
    grep -o '](\(man\|lib\|examples\)/[^)]*)' "$ROOT/README.md" | tr -d ']()' | sort -u >links
    while read -r link; do [[ -e $ROOT/$link ]] || fail "no $link"; done <links
    for page in "$ROOT"/man/*; do assert_contains links "man/${page##*/}"; done
}

# Examples are left out: one that wraps can still be read.
test_every_table_fits_a_terminal() {
    for page in "$ROOT"/man/*; do
        sed '/^\.EX/,/^\.EE/d' "$page" | mandoc -Tascii -Owidth=78 | sed 's/.\x08//g' |
            awk -v page="${page##*/}" 'length > 80 { print page ": " $0 }'
    done >wide
    [[ ! -s wide ]] || fail "over 80 columns: $(cat wide)"
}

test_the_overview() {
    examples_of aledg.7 | follow
    [[ -s vortex.png && -s energy.png ]]
}

# It prints the drag twice, and claims that the mesh is fine enough.
test_the_tutorial() {
    commands <"$ROOT/man/aledg-tutorial.7" | follow
    assert_close "$(tail -n 1 printed)" "$(head -n 1 printed)" 2e-3
    [[ -s cp.png && -s wake.png ]]
}

test_the_page_of_aledg_run() {
    examples_of aledg-run.1 | follow
    assert_equal "$(aledg-probe my.nc --point 0,0 | table_rows)" 7
}

test_the_page_of_the_library() {
    {
        printf '#include <%s.h>\n' aledg stdio stdlib
        echo 'int main(void) { MPI_Init(NULL, NULL);'
        examples_of aledg.3
        echo 'return MPI_Finalize(); }'
    } >bulge.c
    read -ra compiler <<<"${CC:-cc} ${CFLAGS:-} ${MPI_FLAGS:-$(pkg-config --cflags --libs mpi-c)}"
    ln -s "$ALEDG_BUILD"/libaledg.so.*.* libaledg.so.0
    "${compiler[0]}" bulge.c -I"$ROOT/lib" "$ALEDG_BUILD/src/sanitizer.o" libaledg.so.0 \
        "${compiler[@]:1}" -o bulge
    aledg-mesh box -n 3,3 -o mesh.nc
    printf '%s\n' '[flow]' viscosity=0.1 '[time]' end=0.5 '[boundary ymax]' type=wall driven=yes \
        '[boundary xmax]' type=outflow '[boundary *]' type=wall >case.ini
    LD_LIBRARY_PATH=. ranks 2 ./bulge >forces
    assert_near "$(aledg-probe run.nc -p 0.5,1.0624 | table_last v)" 0.25 0.01 # 2 t x (1 - x)
}

# Those that are left out have tests of their own.
test_the_other_pages() {
    for page in "$ROOT"/man/aledg-*.[57]; do
        [[ $page != */aledg-@(case.5|mesh.5|study.7|tutorial.7) ]] || continue
        echo "${page##*/}"
        examples_of "${page##*/}" | follow
    done
}

test_the_pages_of_the_tools_that_read_runs() {
    for page in "$ROOT"/man/*.1; do
        [[ $page != */aledg-@(mesh|part|run).1 ]] || continue
        echo "${page##*/}"
        examples_of "${page##*/}" | follow
    done
}

run_tests "$@"
