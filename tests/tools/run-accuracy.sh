#!/bin/bash
# aledg-run: errors against an outside code, uniform flow, and independence of the partition.
. "$(dirname "$0")/harness.sh"

square() { aledg-mesh box -n "$1,$1" --lower -0.5 --upper 0.5; }
cube() { aledg-mesh box -n "$1,$1,$1" --lower "-$2" --upper "$2"; }

# errors_are VELOCITY PRESSURE TOLERANCE, of the run on standard input.
errors_are() {
    aledg-err >errors
    assert_close "$(table_last error_u errors)" "$1" "$3"
    assert_close "$(table_last error_p errors)" "$2" "$3"
}

errors_are_below() {
    aledg-err >errors
    assert_below "$(table_last error_u errors)" "$1"
    assert_below "$(table_last error_p errors)" "$2"
}

# like_exadg CASE ORDER DEGREE DT AMPLITUDE ERROR_U ERROR_P, on the mesh from standard input.
# The errors were computed with ExaDG, commit 154358d20, by dual splitting.
like_exadg() {
    aledg-run "$1" -s "time.order=$2" -s "space.degree=$3" -s "time.dt=$4" -s "constants.A=$5" |
        errors_are "$6" "$7" 0.01
}

test_the_vortex_has_the_errors_of_exadg() {
    square 4 | like_exadg vortex 2 3 0.02 0.08 3.58734e-03 3.89809e-02
    square 4 | like_exadg vortex 2 3 0.02 0 2.49848e-03 2.14090e-02
    square 2 | like_exadg vortex 3 4 0.001 0.08 3.43912e-03 5.14821e-02
    square 8 | like_exadg vortex 1 8 0.00625 0.08 6.74514e-03 2.08969e-02
    square 8 | like_exadg vortex 3 8 0.0125 0.08 1.76474e-05 2.03911e-05
}

test_the_beltrami_flow_has_the_errors_of_exadg() {
    cube 4 1 | like_exadg beltrami 2 3 0.005 0.1 5.62353e-04 3.68473e-03
    cube 4 1 | like_exadg beltrami 2 3 0.005 0 2.53774e-04 1.77218e-03
    cube 2 1 | like_exadg beltrami 3 5 0.002 0.1 4.29335e-04 1.98879e-03
}

test_a_free_stream_stays_uniform_in_2d() {
    square 8 | aledg-run free-stream-2d -s solver.tolerance=1e-14 -s time.end=0.5 -s time.dt_max=0.1 |
        errors_are_below 1e-12 1e-10
}

test_a_free_stream_stays_uniform_in_3d() {
    cube 8 0.5 | aledg-run free-stream-3d -s solver.tolerance=1e-14 -s space.coupling=strong \
        -s time.end=0.03 -s time.dt_max=0.1 | errors_are_below 1e-12 1e-10
}

test_a_fluid_at_rest_stays_at_rest_on_a_moving_mesh() {
    square 4 >mesh.nc
    for pressure in 0 1; do
        aledg-run free-stream-2d mesh.nc -s exact.u=0 -s exact.v=0 -s "exact.p=$pressure" \
            -s time.end=0.2 | aledg-energy >energy
        assert_close "$(table_last time energy)" 0.2 1e-12
        assert_below "$(table_last energy energy)" 1e-24
    done
}

# same_everywhere 'RANKS...' ARGUMENT...: on mesh.nc as it is, and with its cells shuffled and turned.
same_everywhere() {
    local run=(aledg-run "${@:2}" -s solver.tolerance=1e-11) expected
    "${run[@]}" mesh.nc | aledg-err >serial
    expected=("$(table_last error_u serial)" "$(table_last error_p serial)" 1e-5)
    aledg-mesh shuffle mesh.nc -o shuffled.nc
    "${run[@]}" shuffled.nc | errors_are "${expected[@]}"
    for count in $1; do
        ranks "$count" "${run[@]}" mesh.nc | errors_are "${expected[@]}"
    done
    ranks 3 "${run[@]}" shuffled.nc | errors_are "${expected[@]}"
}

test_errors_do_not_depend_on_ranks_or_cell_order_in_2d() {
    square 5 | aledg-part -n 2 >mesh.nc
    same_everywhere '2 3 7' vortex -s time.end=0.05 -s time.dt=0.01
}

test_errors_do_not_depend_on_ranks_or_cell_order_in_3d() {
    cube 3 1 >mesh.nc
    same_everywhere '2 7' beltrami -s time.end=0.015 -s time.dt=0.005
}

test_there_may_be_more_ranks_than_cells() {
    square 2 >mesh.nc
    same_everywhere 7 vortex -s time.end=0.05 -s time.dt_max=1
}

# The 1024 cells of degree 7 do not fit into one of the blocks in which frames are gathered.
test_frames_keep_the_order_of_the_mesh() {
    square 32 >mesh.nc
    local run=(aledg-run vortex mesh.nc -s space.degree=7 -s time.end=1e-4 -s time.dt=1e-4)
    "${run[@]}" -o one.nc
    ranks 3 "${run[@]}" -o three.nc
    /usr/bin/python3 - <<'END'
import netCDF4
one, three = netCDF4.Dataset("one.nc"), netCDF4.Dataset("three.nc")
for name in ("position", "velocity", "pressure"):
    assert abs(one[name][0] - three[name][0]).max() < 1e-12, name
centres = one["mesh_position"][:].mean(axis=2)
assert abs(three["position"][0].mean(axis=2) - centres).max() < 1e-12
END
}

run_tests "$@"
