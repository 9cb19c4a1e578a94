#!/bin/bash
# aledg-mesh exodus.
. "$(dirname "$0")/harness.sh"
. "$(dirname "$0")/exodus.bash"

# describe [OPTION]...: imports the CDL from standard input.
describe() {
    ncgen -k "${KIND:-classic}" -o mesh.exo
    aledg-mesh exodus mesh.exo "$@" 2>said | aledg-mesh info >facts
}

# The names and the sizes of the boundaries and the regions.
sizes() { awk -F '\t' '/^(boundary|region)/ { printf "%s:%.9g ", $2, $4 }' facts; }

# check_types AXES SIZES TYPE...: a wrong order of nodes would bend these straight cells.
check_types() {
    local type straight
    for type in "${@:3}"; do
        one_element "$type" "$1" | describe
        assert_equal "$type $(sizes)" "$type $2 "
        assert_close "$(value_of min_scaled_jacobian facts)" "${straight:=$(value_of min_scaled_jacobian facts)}" 1e-9
    done
}

test_every_type_has_its_volume_and_the_areas_of_its_sides() {
    check_types 2 '1:3 2:5 3:4 fluid:6' TRI3 TRI6
    check_types 3 '3:3 4:5 5:4 fluid:6' TRI3 TRISHELL6
    check_types 2 '1:6 2:5 3:3 4:4 fluid:18' QUAD4 QUAD8 QUAD9
    check_types 3 '3:6 4:5 5:3 6:4 fluid:18' SHELL9
    check_types 3 '1:1.5 2:3.5 3:3 4:1 fluid:1' TETRA4 TETRA10
    check_types 3 '1:3 2:12.5 3:10 4:6 5:7.5 fluid:12' WEDGE6 WEDGE15 WEDGE18
    check_types 3 '1:6 2:12.5 3:12 4:10 5:18 6:22.5 fluid:42' hex8 HEX20 HEX27
}

# A parabola of height 1 on a chord of 6 adds 4.
test_a_quadratic_edge_is_curved() {
    one_element QUAD8 2 | sed 's/coordy = 0, 0, 4, 4, 0/coordy = 0, 0, 4, 4, -1/' | describe
    assert_close "$(value_of volume facts)" 22 1e-11
}

test_flat_triangles_with_three_coordinates_may_count_their_edges_from_1() {
    one_element TRI3 3 | sed 's/side_ss1 = 3/side_ss1 = 1/; s/side_ss2 = 4/side_ss2 = 2/; s/side_ss3 = 5/side_ss3 = 3/' | describe
    assert_equal "$(sizes)" '3:3 4:5 5:4 fluid:6 '
}

test_blocks_sets_and_options_in_every_format() {
    for KIND in classic '64-bit offset' netCDF-4; do
        two_squares | if [[ $KIND == netCDF-4 ]]; then sed 's/^int /int64 /'; else cat; fi |
            describe --thin-wall plate --periodic ends:ends
        assert_equal "$(value_of periodic_pairs facts) $(sizes)" '1 plate:2 7:1 unnamed:3 30:1 10:1 '
    done
    assert_contains said "block '40' is left out, since its BAR2 elements are no cells in 2D"
    assert_contains said "side set '7' has sides that are no edges of cells (1 of 2)"
    two_squares | sed 's/^dimensions:/& num_processors = 4; num_procs_file = 1;/' | ncgen -o mesh.exo
    aledg-mesh exodus <mesh.exo -o mesh.nc 2>said
    assert_contains said "group 'plate' has inner faces (1 of 1), such as at (1, 0.5)"
    assert_contains said 'holds one of 4 parts'
}

# refused MESSAGE SED_SCRIPT
refused() {
    one_element HEX8 3 | sed "$2" | ncgen -k "${KIND:-classic}" -o mesh.exo
    assert_error 1 "mesh.exo: $1" aledg-mesh exodus mesh.exo
}

test_damaged_files_are_refused_with_the_place() {
    refused 'element 1: has node 9, but the nodes are 1 to 8' 's/connect1 = 1,/connect1 = 9,/'
    refused "side set '2': variable 'elem_ss2' holds 2, which is not from 1 to 1" 's/elem_ss2 = 1/elem_ss2 = 2/'
    refused 'node 1 has a coordinate of nan' 's/coordz = 0/coordz = NaN/'
    refused "the blocks hold only 1 of the 2 elements" 's/num_elem = 1/num_elem = 2/'
    refused "block 'fluid': has elements of type 'TETRA8' with 8 nodes" 's/HEX8/TETRA8/'
    refused "block 'fluid': has pyramids" 's/HEX8/PYRAMID/'
    refused "is a netCDF file, but not Exodus II" 's/num_dim/dim/'
    one_element TETRA4 3 | sed 's/side_ss4 = 4/side_ss4 = 5/' | ncgen -o whole.exo
    assert_error 1 "side set '4': element 1, a TETRA4, has no side 5" aledg-mesh exodus whole.exo
    head -c -4 whole.exo >mesh.exo
    assert_error 1 "cut short: variable 'connect1'" aledg-mesh exodus mesh.exo
}

# netCDF-4 stores nothing of what was never written, so a small file can claim any size.
test_counts_past_the_limits_are_refused_at_once() {
    KIND=netCDF-4
    refused 'has 3000000000 nodes, which is past the limit' 's/num_nodes = 8/num_nodes = 3000000000/; /^coord/d'
    refused 'has 250000001 elements, which is past the limit' 's/num_elem = 1/num_elem = 250000001/'
    refused 'has 10001 side sets, which is past the limit' 's/num_side_sets = 6/num_side_sets = 10001/'
}

run_tests "$@"
