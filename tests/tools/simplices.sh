#!/bin/bash
# Triangles, tetrahedra and prisms, as aledg-mesh gmsh splits them.
. "$(dirname "$0")/harness.sh"

set_up() {
    echo 'SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 0.5}; Mesh.MeshSizeMin = 0.4; Mesh.MeshSizeMax = 0.4;' >disk.geo
    echo 'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMin = 0.9;' >ball.geo
    # A triangle beside a square, of area 3 / 2; then prisms beside hexahedra; and tetrahedra on prisms.
    cat >plane.geo <<'END'
Point(1) = {0, 0, 0, 9}; Point(2) = {1, 0, 0, 9}; Point(3) = {1, 1, 0, 9}; Point(4) = {0, 1, 0, 9};
Point(5) = {2, 0.3, 0, 9};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1}; Line(5) = {2, 5}; Line(6) = {5, 3};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Curve Loop(2) = {5, 6, -2}; Plane Surface(2) = {2};
Transfinite Curve{1:6} = 2; Transfinite Surface{1, 2}; Recombine Surface{1};
END
    cat plane.geo - >solid.geo <<'END'
low[] = Extrude {0, 0, 1} { Surface{1, 2}; Layers{1}; Recombine; };
high[] = Extrude {0.1, 0.2, 1} { Surface{low[6]}; };
Physical Surface("base") = {1, 2}; Physical Volume("fluid") = Volume{:};
END
}

mesh() { gmsh -3 -v 1 "$@" -o mesh.msh; }
describe() { aledg-mesh gmsh mesh.msh "$@" 2>said | aledg-mesh info >facts; }

# check_orders GEO VOLUME HIGHEST_ORDER: a wrong order of nodes would bend these straight cells.
check_orders() {
    local order incomplete straight
    mesh "$COMMON/$1"
    describe
    assert_contains said 'note: mesh.msh: split'
    assert_equal "$(grep -c warning said || true)" 0
    straight=$(value_of min_jacobian_ratio facts)
    for incomplete in 0 1; do
        for order in $(seq 2 "$3"); do
            mesh "$COMMON/$1" -order "$order" -bin -string "Mesh.SecondOrderIncomplete=$incomplete;"
            describe
            assert_equal "$(value_of order facts)" "$order"
            assert_close "$(value_of volume facts)" "$2" 1e-10
            assert_close "$(value_of min_jacobian_ratio facts)" "$straight" 0.02
        done
    done
}

test_mixed_cells_of_every_order_keep_their_shape_and_their_groups() {
    check_orders plane.geo 1.5 10
    assert_equal "$(value_of cells facts)" 7
    check_orders solid.geo 2 5
    assert_equal "$(value_of boundary facts | head -n 1 | cut -f 1,2)" $'base\t7'
}

test_children_lie_on_the_curved_parent() {
    for incomplete in 0 1; do
        mesh "$COMMON/disk.geo" -order 6 -string "Mesh.SecondOrderIncomplete=$incomplete;"
        describe
        assert_close "$(value_of volume facts)" 0.785398163397448 1e-8
    done
    mesh "$COMMON/ball.geo" -order 4 -clscale 0.5
    describe
    assert_close "$(value_of volume facts)" 4.18879020478639 2e-3
}

# assert_converges ORDER CASE [OPTION]...: on the imported mesh and its refinement.
assert_converges() {
    aledg-mesh gmsh mesh.msh -o 0.nc 2>said
    aledg-mesh refine 0.nc -o 1.nc
    for level in 0 1; do aledg-run -q "${@:2}" $level.nc -s constants.A=0 -o run$level.nc; done
    assert_that 'a >= b' "$(aledg-err run0.nc run1.nc | table_last order_u)" "$1"
}

test_a_flow_converges_at_full_order_on_curved_triangles_and_tetrahedra() {
    mesh "$COMMON/disk.geo" -order 4
    assert_converges 4.6 vortex -s space.degree=4 -s time.end=0.01 -s time.dt=5e-4 -s time.order=3 \
        -s 'boundary *.type=velocity' -s 'boundary *.values=exact'
    mesh "$COMMON/ball.geo" -order 2
    assert_converges 2.7 beltrami -s space.degree=2 -s time.end=0.005 -s time.dt=1e-3
}

# Without a splitting error, the order is k + 1 itself.
test_the_coupled_scheme_reaches_order_4_at_degree_3() {
    mesh "$COMMON/disk.geo" -order 3 -clscale 0.5
    assert_converges 3.95 vortex -s space.degree=3 -s time.end=0.01 -s time.dt=1e-3 -s time.order=3 \
        -s time.scheme=coupled -s 'boundary *.type=velocity' -s 'boundary *.values=exact'
}

test_periodic_sides_are_joined_from_the_file_or_within_one_group() {
    cat >box.geo <<'END'
SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 2, 3}; Mesh.MeshSizeMin = 2;
Periodic Surface{2} = {1} Translate{1, 0, 0};
Physical Surface("walls") = {3:6}; Physical Volume("fluid") = {1};
END
    mesh box.geo -order 2
    describe
    local pairs
    pairs=$(value_of periodic_pairs facts)
    assert_that 'a >= 6' "$pairs"
    assert_equal "$(value_of boundary facts | cut -f 1)" walls
    echo 'Physical Surface("sides") = {1, 2};' >>box.geo
    mesh box.geo -order 2
    describe --ignore-periodic --periodic sides:sides
    assert_equal "$(value_of periodic_pairs facts) $(value_of boundary facts | cut -f 1)" "$pairs walls"
    assert_error 1 'not made of two sides' aledg-mesh gmsh mesh.msh --periodic walls:walls
}

# Each half of the channel has Poiseuille's flow, and the plate takes half of the driving force.
test_a_group_of_inner_faces_becomes_a_thin_wall() {
    cat >halves.geo <<'END'
SetFactory("OpenCASCADE"); Rectangle(1) = {0, -1, 0, 2, 1}; Rectangle(2) = {0, 0, 0, 2, 1}; Coherence;
Mesh.MeshSizeMin = 1; Physical Surface("fluid") = {1, 2};
Physical Curve("plate") = Curve In BoundingBox{-1, -0.1, -1, 3, 0.1, 1};
Physical Curve("ends") = {Curve In BoundingBox{-1, -2, -1, 0.1, 2, 1}, Curve In BoundingBox{1.9, -2, -1, 3, 2, 1}};
END
    printf '%s\n' '[flow]' viscosity=1 fx=2 '[exact]' 'u=abs(y)*(1 - abs(y))' v=0 p=0 '[boundary ends]' \
        type=outflow '[boundary *]' type=wall '[time]' end=3 >case.ini
    mesh halves.geo
    assert_error 1 "thin wall 'sheet': no group" aledg-mesh gmsh mesh.msh --thin-wall sheet
    aledg-mesh gmsh mesh.msh --thin-wall plate | aledg-run -q case.ini -s initial.u=0 -o run.nc
    assert_below "$(aledg-err run.nc | table_last error_u)" 1e-3
    assert_close "$(aledg-force run.nc -b plate | table_last fx)" 4 1e-3
}

test_pyramids_are_refused_with_the_cure() {
    echo 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMin = 2;
        Transfinite Surface{1}; Recombine Surface{1};' >box.geo
    mesh box.geo
    assert_error 1 'cannot be split into hexahedra' aledg-mesh gmsh mesh.msh
    assert_contains stderr 'without Recombine'
}

run_tests "$@"
