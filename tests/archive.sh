#!/bin/bash
# The source archive, built away from the checkout. That second build also has the narrowest
# vectors, and asserts the contracts. .ci/run runs this, and `make test` does not.
. "$(dirname "$0")/tools/harness.sh"
# shellcheck source=tools/installed.bash
. "$(dirname "$0")/tools/installed.bash"

# Higher levels take four times as long to unroll the kernels.
in_archive() {
    make -s -j"$(nproc)" -C "$COMMON"/aledg-*/ BUILD=build ARCH=x86-64 DEBUG=1 CFLAGS=-Og "$@"
}

set_up() {
    make -s -C "$ROOT" dist DIST="$PWD"
    tar -xzf aledg-*.tar.gz
    in_archive all
}

test_the_kernels_are_right_and_keep_their_contracts() {
    in_archive test TESTS='/base/ /space/ /operator/ /solver/ run-accuracy'
}

test_it_installs_tools_that_work_without_it() {
    in_archive install DESTDIR="$PWD" PREFIX=/prefix
    mv "$COMMON" "$COMMON.away"
    trap 'mv "$COMMON.away" "$COMMON"' EXIT
    works_from "$PWD/prefix"
}

run_tests "$@"
