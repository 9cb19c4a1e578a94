#!/bin/bash
# aledg-mesh gmsh, on files that Gmsh writes and on small ones with faults.
# shellcheck disable=SC2016 # MSH sections start with a dollar
. "$(dirname "$0")/harness.sh"

set_up() {
    # A quarter of a ring with radii 1 and 2, of area 3 pi / 4; clockwise, in the plane z = 5.
    cat >ring.geo <<'END'
Point(1) = {0, 0, 5}; Point(2) = {1, 0, 5}; Point(3) = {2, 0, 5};
Point(4) = {0, 2, 5}; Point(5) = {0, 1, 5};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {-4, -3, -2, -1}; Surface(1) = {1};
Transfinite Curve{1, 3} = 3; Transfinite Curve{2, 4} = 5; Transfinite Surface{1};
Recombine Surface{1};
END
    cat ring.geo - >plane.geo <<'END'
Physical Curve("the $wall | `a` & <b>", 1) = {2}; Physical Curve(7) = {-4};
Physical Point("spot") = {2}; Physical Surface("fluid") = {1}; Physical Surface("again") = {1};
END
    cat ring.geo - >solid.geo <<'END'
made[] = Extrude {0, 0, 2} { Surface{1}; Layers{2}; Recombine; };
Physical Surface("base") = {1}; Physical Volume("fluid") = {made[1]};
END
    cat >cube.geo <<'END'
SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 2, 3};
Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};
END
}

# mesh GEO OPTION...: writes mesh.msh.
mesh() { gmsh -3 -v 1 "$@" -o mesh.msh; }
describe() { aledg-mesh gmsh mesh.msh "$@" | aledg-mesh info >facts; }
boundaries() { value_of boundary facts | cut -f 1,2 | tr '\t\n' ':,'; }
refused() { assert_error 1 "$1" aledg-mesh gmsh mesh.msh "${@:2}"; }

test_all_formats_agree() {
    local format
    for format in msh22 'msh22 -bin' msh40 msh41 'msh41 -bin'; do
        for extra in '' -save_parametric '-part 2'; do
            # shellcheck disable=SC2086 # lists of options
            mesh "$COMMON/plane.geo" -order 4 -format $format $extra
            describe 2>warnings
            assert_equal "$(value_of cells facts)$(cat warnings)" 8
            assert_close "$(value_of volume facts)" 2.356194490192345 1e-7
            assert_equal "$(boundaries)" 'the $wall | `a` & <b>:4,7:4,unnamed:4,'
        done
    done
}

# check_orders GEO VOLUME HIGHEST_ORDER JACOBIAN_RATIO SCALED_JACOBIAN
# A wrong order of nodes would distort the cells.
check_orders() {
    local order incomplete
    for incomplete in 0 1; do
        for order in $(seq 2 "$3"); do
            mesh "$COMMON/$1" -order "$order" -bin -string "Mesh.SecondOrderIncomplete=$incomplete;"
            describe
            assert_equal "$(value_of order facts)" "$order"
            assert_close "$(value_of volume facts)" "$2" 1e-4
            assert_close "$(value_of min_jacobian_ratio facts)" "$4" 0.02
            assert_close "$(value_of min_scaled_jacobian facts)" "$5" 1e-3
        done
    done
}

# In polar cells, det J is in proportion to the radius.
test_quadrilaterals_of_every_order() { check_orders plane.geo 2.356194490192345 10 0.66667 1; }

# Gmsh extrudes inner edges as chords, at pi / 16 to the arcs. Its AnalyseMeshQuality gives 0.628.
test_hexahedra_of_every_order() { check_orders solid.geo 4.71238898038469 9 0.628 0.98079; }

# Gmsh no longer writes this format. One cell of 2 by 3, periodic in x, with a group below.
test_binary_4_0_in_both_byte_orders() {
    local order
    for order in '<' '>'; do
        python3 - "$order" >mesh.msh <<'END'
import struct, sys
def section(name: str, text: str, layout: str, *values: float) -> None:
    data = struct.pack(sys.argv[1] + layout, *values)
    sys.stdout.buffer.write(f"${name}\n{text}".encode() + data + f"\n$End{name}\n".encode())
section("MeshFormat", "4 1 8\n", "i", 1)
section("Entities", "", "4Q i6dQiQ", 0, 1, 0, 0, 1, 0, 0, 0, 2, 0, 0, 1, 9, 0)
section("Nodes", "", "2Q 3iQ" + "i3d" * 4, 1, 4, 1, 2, 0, 4,
        1, 0, 0, 0, 2, 2, 0, 0, 3, 2, 3, 0, 4, 0, 3, 0)
section("Elements", "", "2Q 3iQ3i 3iQ5i", 2, 2, 1, 1, 1, 1, 1, 1, 2, 1, 2, 3, 1, 2, 1, 2, 3, 4)
section("Periodic", "", "4iq16dq4i", 1, 1, 2, 4, -1,
        1, 0, 0, 2, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 2, 2, 1, 3, 4)
END
        describe
        assert_equal "$(value_of volume facts) $(boundaries)" '6 9:1,unnamed:1,'
    done
}

test_text_as_other_systems_save_it() {
    mesh "$COMMON/plane.geo" -order 2
    describe
    mv facts expected
    mv mesh.msh clean.msh
    sed 's/$/\r/' clean.msh | iconv -t UTF-16 >mesh.msh
    describe
    diff facts expected
    { printf '\357\273\277$Comments\n$Nodes\n$EndComments\n' && cat clean.msh; } >mesh.msh
    describe
    diff facts expected
}

test_periodic_pairs_from_the_file() {
    cat "$COMMON/cube.geo" - >periodic.geo <<'END'
Periodic Surface{2} = {1} Translate {1, 0, 0}; Periodic Surface{6} = {5} Translate {0, 0, 3};
END
    local format
    for format in msh22 'msh22 -bin' msh40 msh41 'msh41 -bin'; do
        # shellcheck disable=SC2086 # a list of options
        mesh periodic.geo -order 2 -format $format
        describe
        assert_equal "$(value_of periodic_pairs facts) $(boundaries)" '8 unnamed:8,'
    done
    describe --ignore-periodic
    assert_equal "$(boundaries)" 'unnamed:24,'
}

test_periodic_pairs_that_are_in_no_group() {
    cat "$COMMON/cube.geo" - >periodic.geo <<'END'
Periodic Surface{2} = {1} Translate {1, 0, 0}; Periodic Surface{6} = {5} Translate {0, 0, 3};
Physical Surface("walls") = {3, 4}; Physical Volume(1) = {1};
END
    mesh periodic.geo
    describe
    assert_equal "$(value_of periodic_pairs facts) $(boundaries)" '8 walls:8,'
    cat >free.geo <<'END'
SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 3, 2}; Periodic Curve{2} = {4} Translate {3, 0, 0};
Physical Curve("walls") = {1, 3}; Physical Surface(1) = {1}; Mesh.RecombineAll = 1;
END
    mesh free.geo -order 3
    describe
    assert_equal "$(value_of boundary facts | cut -f 1,3 | xargs)" 'walls 6'
}

# Gmsh lists no pairs of nodes for these surfaces, and scales the nodes but not the transform.
test_periodic_pairs_survive_scaling_and_partitions() {
    cat "$COMMON/cube.geo" - >bare.geo <<'END'
Periodic Surface{2} = {1} Translate {1, 0, 0}; Periodic Surface{6} = {5} Translate {0, 0, 3};
Physical Surface("walls") = {3, 4}; Physical Volume(1) = {1};
END
    cat bare.geo - >named.geo <<<'Physical Surface("ends") = {1, 2, 5, 6};'
    local model extra
    for model in named.geo 'named.geo -format msh22' 'named.geo -format msh40' bare.geo; do
        for extra in '-part 3' '-string Mesh.ScalingFactor=0.001;' -save_topology \
            '-part 2 -string Mesh.ScalingFactor=2;'; do
            # shellcheck disable=SC2086 # lists of options
            mesh $model $extra
            describe 2>warnings
            assert_equal "$model $extra: $(value_of periodic_pairs facts) $(boundaries)$(cat warnings)" \
                "$model $extra: 8 walls:8,"
        done
    done
}

test_one_file_of_a_split_partition_is_named() {
    cat "$COMMON/cube.geo" - >box.geo <<<'Physical Surface("walls") = {1:6}; Physical Volume(1) = {1};'
    local format part
    for format in msh22 msh41; do
        mesh box.geo -part 2 -part_split -format $format
        for part in 1 2; do
            aledg-mesh gmsh mesh_$part.msh -o mesh.nc 2>warnings
            assert_contains warnings "holds partition $part alone"
        done
    done
}

test_groups_that_make_no_boundary_are_named() {
    mesh "$COMMON/plane.geo" -format msh22 -save_all
    describe 2>warnings
    assert_contains warnings 'Mesh.SaveAll drop the groups'
    cat "$COMMON/plane.geo" - >more.geo <<'END'
Point(8) = {1, 1, 5}; Point(9) = {1.2, 1, 5}; Line(9) = {8, 9}; Transfinite Curve{9} = 2;
Physical Curve("plate") = {9}; Physical Curve("missed") = {};
END
    mesh more.geo
    describe 2>warnings
    assert_contains warnings "'plate' has elements that are no face of a cell (1 of 1), such as at (1.1, 1)"
    assert_contains warnings "'missed' has no elements"
}

test_periodic_pairs_by_name() {
    cat "$COMMON/cube.geo" - >named.geo <<'END'
Physical Surface("x:0") = {1}; Physical Surface("x 1") = {2}; Physical Surface("side") = {3};
Physical Surface("all") = {1:6}; Physical Volume(1) = {1};
END
    mesh named.geo
    describe --periodic 'x:0:x 1' 2>warnings
    assert_equal "$(value_of periodic_pairs facts) $(boundaries)" '4 side:4,all:12,'
    assert_contains warnings 'share faces'
    refused "'x:0', 'x 1', 'side', 'all'" --periodic left:right
    refused 'has no match' --periodic 'side:x 1'
    refused '4 and 12 faces' --periodic side:all
}

test_a_rotational_pair_is_joined() {
    local extra
    cat "$COMMON/ring.geo" - >turn.geo <<'END'
Translate {3, 1, 0} { Surface{1}; }
Periodic Curve{3} = {-1} Rotate {{0, 0, 1}, {3, 1, 0}, Pi/2};
END
    for extra in '-format msh22' '-order 3' '-setnumber Mesh.ScalingFactor 0.01'; do
        # shellcheck disable=SC2086 # a list of options
        mesh turn.geo $extra
        describe 2>warnings
        assert_equal "$(value_of periodic_pairs facts) $(boundaries)$(cat warnings)" '2 unnamed:8,'
    done
}

# Half a ring's sides are a translation apart too, but with their cells on one side.
test_a_rotation_is_found_between_names() {
    cat >half.geo <<'END'
Point(1) = {1, 0, 0}; Point(2) = {2, 0, 0}; Line(1) = {1, 2};
a[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi/2} { Curve{1}; Layers{2}; Recombine; };
b[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi/2} { Curve{a[0]}; Layers{2}; Recombine; };
Transfinite Curve{1} = 3; Physical Surface(1) = {a[1], b[1]};
END
    cat half.geo - >two.geo <<<'Physical Curve("a") = {1}; Physical Curve("b") = {b[0]};'
    cat half.geo - >one.geo <<<'Physical Curve("a") = {1, b[0]};'
    mesh two.geo
    describe --periodic a:b
    assert_equal "$(value_of periodic_pairs facts) $(boundaries)" '2 unnamed:8,'
    mesh one.geo
    describe --periodic a:a
    assert_equal "$(value_of periodic_pairs facts) $(boundaries)" '2 unnamed:8,'
}

test_rotations_about_two_axes_stay_boundaries() {
    cat >square.geo <<'END'
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{:} = 3; Transfinite Surface{1}; Recombine Surface{1};
Periodic Curve{4} = {-1} Rotate {{0, 0, 1}, {0, 0, 0}, Pi/2};
Periodic Curve{2} = {-3} Rotate {{0, 0, 1}, {1, 1, 0}, Pi/2};
END
    mesh square.geo
    describe 2>warnings
    assert_contains warnings 'all rotations must have one axis'
    assert_equal "$(boundaries)" 'unnamed:8,'
}

test_cells_that_gmsh_has_split_or_recombined() {
    echo 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 2, 3}; Mesh.MeshSizeMin = 2;' >solid.geo
    mesh solid.geo -string 'Mesh.SubdivisionAlgorithm = 2;'
    describe 2>said
    assert_close "$(value_of volume facts)" 6 1e-11
    sed '/Recombine/d' "$COMMON/ring.geo" >plane.geo
    mesh plane.geo -string 'Mesh.RecombineAll = 1;'
    describe 2>>said
    assert_close "$(value_of volume facts)" 2.296100594190539 1e-11 # 6 sin(pi / 8), between chords
    assert_lacks said split
}

# by_hand 'X Y,...' 'NODES,...' ['NODES,...']: quadrilaterals, and lines in group 1.
by_hand() {
    awk -v nodes="$1" -v cells="$2" -v lines="${3:-}" 'BEGIN {
        print "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" (n = split(nodes, list, ","))
        for (i = 1; i <= n; i++) print i, list[i], 0
        print "$EndNodes\n$Elements\n" (n = split(cells, list, ",")) + (m = split(lines, line, ","))
        for (i = 1; i <= n; i++) print i, "3 2 1 1", list[i]
        for (i = 1; i <= m; i++) print n + i, "1 2 1 1", line[i]
        print "$EndElements" }' >mesh.msh
}

test_tangled_cells_are_refused_with_their_position() {
    by_hand '0 0,4 0,1 1,0 4' '1 2 3 4'
    refused 'tangled (inverted or flat in places), the worst at (1.25, 1.25)'
    by_hand '0 0,2 0,2 2,0 2,1 0,1 2' '1 2 3 4,2 5 6 3'
    refused 'at (2, 1), has both its cells on one side'
}

test_nearly_tangled_cells_are_named() {
    by_hand '0 0,4 0,2.004 2.004,0 4' '1 2 3 4'
    describe 2>warnings
    assert_contains warnings '1 cell is nearly tangled, the worst at (1.501, 1.501)'
}

test_cells_that_do_not_meet_are_refused_with_their_position() {
    by_hand '0 0,1 0,1 2,0 2,2 0,2 1,2 2,1 1' '1 2 3 4,2 5 6 8,8 6 7 3'
    refused 'hanging node: the face at (1, '
    by_hand '0 0,1 0,1 2,0 2,2 0,2 1,2 2,1.1 1' '1 2 3 4,2 5 6 8,8 6 7 3' '1 4'
    refused 'hanging node'
    by_hand '0 0,1 0,1 2,0 2,1 0,2 0,2 2,1 2' '1 2 3 4,5 6 7 8'
    refused 'touch at (1, 1) but share no nodes'
}

test_a_named_slit_is_a_thin_wall_and_an_inner_group_is_none() {
    by_hand '0 0,1 0,1 2,0 2,1 0,2 0,2 2,1 2' '1 2 3 4,5 6 7 8' '2 3,5 8'
    describe
    assert_equal "$(boundaries)" '1:2,unnamed:6,'
    by_hand '0 0,1 0,1 2,0 2,2 0,2 2' '1 2 3 4,2 5 6 3' '2 3'
    describe 2>warnings
    assert_equal "$(boundaries)" 'unnamed:6,'
    assert_contains warnings "group '1' has inner faces (1 of 1), such as at (1, 1)"
    by_hand '0 0,1 0,1 2,0 2,2 0,2 2' '1 2 3 4,2 5 6 3' '1 2,2 3'
    describe 2>warnings
    assert_equal "$(boundaries)" '1:1,unnamed:5,'
    assert_contains warnings 'inner faces (1 of 2)'
}

test_damaged_files_are_refused_with_the_place() {
    by_hand '0 0,1 0,1 1,0 1' '1 2 3 9'
    refused 'node 9, which $Nodes lacks'
    by_hand '0 0,1 0,1 1,0 1' '1 2 3 4'
    mv mesh.msh good.msh
    assert_error 1 good.msh aledg-mesh gmsh good.msh -o good.msh
    sed '5s/.*/1000000000000/' good.msh >mesh.msh
    refused 'mesh.msh:5: $Nodes claims 1000000000000 nodes'
    sed '7s/.*/2 1,5 0 0/' good.msh >mesh.msh
    refused "mesh.msh:7: expected a number in \$Nodes, but found '1,5'"
    head -n -1 good.msh >mesh.msh
    refused 'cut short in $Elements'
    assert_error 1 'not a mesh from Gmsh' aledg-mesh gmsh "$COMMON/ring.geo"
}

run_tests "$@"
