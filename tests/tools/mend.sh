#!/bin/bash
# Curved cells that are tangled, or nearly so, as an import mends them.
. "$(dirname "$0")/harness.sh"

set_up() {
    # The unit disc as one block, whose four corners are flat.
    cat >disc.geo <<'END'
Point(9) = {0, 0, 0};
For i In {1:4}
Point(i) = {Cos(i*Pi/2), Sin(i*Pi/2), 0};
EndFor
For i In {1:4}
Circle(i) = {i, 9, i%4 + 1};
EndFor
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{:} = 3; Transfinite Surface{1}; Recombine Surface{1};
END
}

mesh() { gmsh -3 -v 1 "$@" -o mesh.msh; }

# mended HOW [OPTION]...: the import is sound only if it mends.
mended() {
    aledg-mesh gmsh mesh.msh --no-mend "${@:2}" -o mesh.nc 2>said || true
    assert_contains said tangled
    aledg-mesh gmsh mesh.msh "${@:2}" -o mesh.nc 2>said
    assert_contains said "tangled or nearly so, by $1"
    assert_lacks said warning
    aledg-mesh info mesh.nc >facts
    assert_that 'a > 0.03 && b > 0.03' "$(value_of min_jacobian_ratio facts)" "$(value_of min_scaled_jacobian facts)"
}

# Plane Couette flow is linear, so any sound mesh of the flow's degree holds it exactly.
test_flat_corners_get_a_layer() {
    mesh "$COMMON/disc.geo" -order 6
    mended adding
    assert_close "$(value_of volume facts)" 3.14159265358979 1e-8
    assert_close "$(value_of boundary facts | cut -f 3)" 6.28318530717959 1e-8
    printf '%s\n' '[flow]' viscosity=1 '[exact]' u=y v=0 p=0 '[boundary *]' type=velocity values=exact \
        '[space]' degree=6 '[time]' end=0.002 dt=0.001 >case.ini
    aledg-run -q case.ini mesh.nc -o run.nc
    assert_below "$(aledg-err run.nc | table_last error_u)" 1e-8
}

test_tetrahedra_with_two_faces_on_a_wall_get_a_layer() {
    echo 'SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0, 0, 1, 0.5}; Mesh.MeshSizeMin = 0.6;' >pipe.geo
    mesh pipe.geo -order 2
    mended adding
    assert_close "$(value_of volume facts)" 0.785398 1e-3
}

# Two halves of the unit square, each a quadrilateral with a corner in the middle of a wall.
test_a_layer_keeps_periodic_faces_and_regions() {
    cat >halves.geo <<'END'
Point(1) = {0, 0, 0}; Point(2) = {0.5, 0, 0}; Point(3) = {1, 0, 0};
Point(4) = {1, 1, 0}; Point(5) = {0.5, 1, 0}; Point(6) = {0, 1, 0};
For i In {1:6}
Line(i) = {i, i%6 + 1};
EndFor
Line(7) = {3, 6}; Curve Loop(1) = {1, 2, 7, 6}; Curve Loop(2) = {3, 4, 5, -7};
Plane Surface(1) = {1}; Plane Surface(2) = {2}; Transfinite Curve{:} = 2; Transfinite Surface{:}; Recombine Surface{:};
Physical Curve("ends") = {3, 6}; Physical Surface("low") = {1}; Physical Surface("high") = {2};
END
    mesh halves.geo -order 2
    mended 'adding 8 cells' --periodic ends:ends
    assert_equal "$(value_of periodic_pairs facts) $(value_of region facts | xargs)" '1 low 5 0.5 high 5 0.5'
}

# The wall bulges by 0.02, and the first cell on it is 0.0003 thick.
test_thin_cells_bend_with_their_wall() {
    cat >ring.geo <<'END'
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {5, 4}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1, 2, -3, 4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 27 Using Progression 1.3; Transfinite Curve{2, 4} = 5;
Transfinite Surface{1}; Recombine Surface{1};
END
    mesh ring.geo -order 4
    mended moving
    assert_close "$(value_of volume facts)" 2.356194490192345 1e-7
    assert_that 'a > 0.0002 && a < 0.0004' "$(value_of min_size facts)"
}

# squares 'X Y' 'X Y': two unit squares of 8 nodes, with the middles of the edge between them and of
# the first one's lower edge.
squares() {
    # shellcheck disable=SC2016 # MSH sections start with a dollar
    {
        printf '%s\n' '$MeshFormat' '2.2 0 8' '$EndMeshFormat' '$Nodes' 13
        printf '%s 0\n' '0 0' '1 0' '2 0' '0 1' '1 1' '2 1' "$2" "$1" '0.5 1' '0 0.5' '1.5 0' '2 0.5' '1.5 1' | cat -n
        printf '%s\n' '$EndNodes' '$Elements' 2 '1 16 0 1 2 5 4 7 8 9 10' '2 16 0 2 3 6 5 11 12 13 8' '$EndElements'
    } >mesh.msh
}

test_inner_nodes_move_and_sound_meshes_stay() {
    squares '2.1 0.5' '0.5 0'
    mended moving
    assert_equal "$(value_of cells facts) $(value_of volume facts)" '2 2'
    squares '1.9 0.5' '0.5 0'
    aledg-mesh gmsh mesh.msh -o mesh.nc
    ncdump -p 9,17 mesh.nc | sed -n '/^data:/,$p' >expected
    aledg-mesh gmsh mesh.msh --no-mend -o mesh.nc
    ncdump -p 9,17 mesh.nc | sed -n '/^data:/,$p' | diff - expected
}

test_a_boundary_that_crosses_itself_is_named() {
    squares '1 0.5' '0.5 1.2'
    assert_error 1 '1 cell is tangled (inverted or flat in places), the worst at (0.5, 0.5); it could not be mended' \
        aledg-mesh gmsh mesh.msh
}

run_tests "$@"
