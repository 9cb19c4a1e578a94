#!/bin/bash
# make install, uninstall and deb, used away from the checkout.
. "$(dirname "$0")/harness.sh"
. "$(dirname "$0")/installed.bash"

# The build's own settings come through the environment, so nothing is rebuilt.
in_checkout() { make -s -C "$ROOT" "$@" >log 2>&1 || fail "$(tail -n 30 log)"; }

test_install_and_uninstall_under_an_awkward_name() {
    local stage="$PWD/it's a stage"
    in_checkout install DESTDIR="$stage" PREFIX=/opt/aledg
    works_from "$stage/opt/aledg"
    assert_contains "$stage/opt/aledg/lib/pkgconfig/aledg.pc" prefix=/opt/aledg
    echo mine >"$stage/opt/aledg/bin/other"
    in_checkout uninstall DESTDIR="$stage" PREFIX=/opt/aledg
    assert_equal "$(find "$stage" ! -type d -printf '%P\n')" opt/aledg/bin/other
}

test_a_program_builds_with_pkg_config() {
    in_checkout install DESTDIR="$PWD/stage" PREFIX="$PWD/prefix"
    mv "stage$PWD/prefix" prefix
    export PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig
    aledg-mesh box -n 2,2 -o mesh.nc
    cat >user.c <<'END'
#include <aledg.h>
#include <stdio.h>
int main(void)
{
    aledg_error error;
    MPI_Init(NULL, NULL);
    aledg_simulation *flow = aledg_open("vortex", "mesh.nc", NULL, NULL, MPI_COMM_WORLD, &error);
    puts(flow && !aledg_try_step(flow, 0.01, &error) ? ALEDG_VERSION : error.message);
    return aledg_close(flow, &error) || MPI_Finalize();
}
END
    read -ra flags < <(pkg-config --cflags --libs aledg)
    read -ra compiler <<<"${CC:-cc} ${CFLAGS:-}"
    "${compiler[@]}" user.c "$ALEDG_BUILD/src/sanitizer.o" -Wl,--no-as-needed "${flags[@]}" -o user
    export LD_LIBRARY_PATH=$PWD/prefix/lib
    assert_equal "$(ranks 1 ./user)" "$(pkg-config --modversion aledg)"
    ldd user >libraries
    assert_contains libraries "$PWD/prefix/lib/libaledg.so"
    nm -D --defined-only prefix/lib/libaledg.so | while read -r _ _ name; do
        assert_contains prefix/include/aledg.h "$name("
    done
}

test_the_study_of_the_manual_runs_on_installed_tools() {
    in_checkout install DESTDIR="$PWD" PREFIX=/prefix
    sed -n '/^\.EX/,/^\.EE/{/^\./!p}' "$ROOT/man/aledg-study.7" | sed 's/\\-/-/g' >Makefile
    local modules="$PWD/prefix/lib/pkgconfig"
    sed -i "1s|^prefix=.*|prefix=$PWD/prefix|" "$modules/aledg.pc"
    env -u ALEDG_BIN PATH=/usr/bin:/bin PKG_CONFIG_PATH="$modules" make -j2 >log
    assert_equal "$(table_rows k5.tsv)" 3
    [[ -s k3.png ]]
}

# completes WORD...: what bash offers for the last word.
completes() {
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _aledg "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    echo "${COMPREPLY[*]}"
}

test_completion_knows_commands_options_and_cases() {
    # shellcheck source=../../share/completion.bash
    . "$ROOT/share/completion.bash"
    assert_equal "$(completes aledg-mesh ref)" refine
    assert_equal "$(completes aledg-mesh box --per)" --periodic
    assert_equal "$(completes aledg-run --show tay)" taylor-green
    touch vortex-2.ini
    assert_equal "$(completes aledg-run vor)" 'vortex vortex-2.ini'
}

test_the_debian_package_holds_working_tools() {
    if [[ ${PKG_CONFIG_LIBDIR:-} ]]; then # a package cannot depend on libraries that are not Debian's
        assert_status 2 make -s -C "$ROOT" deb ARCH="${ARCH:-native}" DIST="$PWD"
        assert_contains stderr 'no dependency information'
        return
    fi
    in_checkout deb ARCH="${ARCH:-native}" DIST="$PWD"
    dpkg-deb --field aledg_*.deb Depends >depends
    assert_contains depends libnetcdf
    dpkg-deb --extract aledg_*.deb root
    works_from "$PWD/root/usr"
}

run_tests "$@"
