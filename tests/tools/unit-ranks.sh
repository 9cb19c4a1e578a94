#!/bin/bash
# The unit tests that exchange data, on three ranks. Their smallest meshes leave ranks empty.
. "$(dirname "$0")/harness.sh"

on_three_ranks() {
    local program
    for program; do
        CMOCKA_MESSAGE_OUTPUT=STDOUT ranks 3 "$ALEDG_BUILD/tests/$program"
    done
}

test_spaces() { on_three_ranks space/test_{sweep,geometry,numbering}; }

test_operators() { on_three_ranks operator/test_{helmholtz,coupling,penalty,convection}; }

test_solvers() { on_three_ranks solver/test_{cg,gmres,multigrid}; }

test_gathering() { on_three_ranks run/test_gather; }

run_tests "$@"
