#!/bin/bash
# A flow that lingers where scheme = auto changes its mind.
. "$(dirname "$0")/harness.sh"

# returns RUN: how often the coupled scheme gave way to splitting.
returns() {
    aledg-log "$1" | table_column coupled_iterations | awk '{ n += last && !$1; last = $1 } END { print n + 0 }'
}

# The rate rises once and falls once, so a few changes are all that it needs.
test_a_pulse_on_coarse_triangles_changes_the_scheme_seldom() {
    cat >tee.geo <<'END'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 3, 0.8}; Rectangle(2) = {1.2, 0, 0, 0.6, 1.6};
BooleanUnion{ Surface{1}; Delete; }{ Surface{2}; Delete; }
Mesh.MeshSizeMax = 0.4;
END
    cat >tee.ini <<'END'
[boundary in]
where = x == 0
type = inflow
rate = 0.5 + 5*sin(4*t)^6
[boundary out]
where = x == 3 || y == 1.6
type = outflow
[boundary *]
type = wall
[space]
degree = 2
END
    gmsh -2 -v 1 tee.geo -o tee.msh
    aledg-mesh gmsh tee.msh -o tee.nc
    aledg-run -q tee.ini tee.nc -s flow.viscosity=0.16 -s time.end=0.2 -o slow.nc
    assert_below "$(returns slow.nc)" 10
    aledg-run -q tee.ini tee.nc -s flow.viscosity=0.08 -s time.end=0.45 -o faster.nc
    assert_below "$(returns faster.nc)" 10
}

run_tests "$@"
