#!/bin/bash
# The checks of `make lint` that are the project's own can fail.
. "$(dirname "$0")/harness.sh"

# check_include FILE HEADER: checks a tree that has only this include.
check_include() {
    rm -rf lib src tests examples
    mkdir -p lib src tests examples "$(dirname "$1")"
    printf '/* A file. */\n#include %s\n' "$2" >"$1"
    "$ROOT/tests/lint/layers.sh"
}

test_includes_go_downwards() {
    local pair
    for pair in mesh:base coupling:base flow:flow post:case file:solver run:file run:scalar; do
        check_include "lib/${pair%:*}/a.c" "\"${pair#*:}/b.h\""
    done
    for pair in base:mesh flow:scalar post:grid case:file file:case coupling:file post:run; do
        assert_status 1 check_include "lib/${pair%:*}/a.h" "\"${pair#*:}/b.h\""
        assert_contains stderr "lib/${pair%:*}/a.h:2: ${pair%:*}/ may not include ${pair#*:}/b.h"
    done
    assert_status 1 check_include lib/base/a.c '"../mesh/b.h"'
    assert_status 1 check_include lib/base/a.c '<mesh/b.h>'
    assert_status 1 check_include lib/extra/a.c '<stdio.h>'
    assert_contains stderr 'extra/ is not in the table'
}

test_private_headers_stay_in_their_folder() {
    check_include lib/flow/a.c '"flow/private.h"'
    check_include tests/bench/a.c '"flow/state.h"'
    check_include lib/flow/a.c '"state/problem.h"'
    local file
    for file in lib/run/a.c src/a.c tests/flow/a.c; do
        assert_status 1 check_include $file '"flow/private.h"'
        assert_status 1 check_include $file '"flow/state.h"'
        assert_contains stderr "$file:2: flow/state.h is private to flow/"
    done
}

# calls A B: makes A.o, whose function A calls B.
calls() { echo "void $2(void); void $1(void) { $2(); }" | "${CC:-cc}" -xc -c - -o "$1.o"; }

test_objects_do_not_call_in_a_circle() {
    calls a b
    calls b c
    calls c elsewhere
    "$ROOT/tests/lint/circles.sh" a.o b.o c.o
    calls c a
    assert_status 1 "$ROOT/tests/lint/circles.sh" a.o b.o c.o
    assert_contains stderr 'c.o uses a of a.o'
}

run_tests "$@"
