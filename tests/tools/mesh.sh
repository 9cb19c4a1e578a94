#!/bin/bash
# The generators and filters of aledg-mesh, aledg-part, and the handling of mesh files.
. "$(dirname "$0")/harness.sh"

PI=3.141592653589793
calculate() { awk "BEGIN { pi = $PI; printf \"%.16g\", $1 }"; }
area_of() { value_of boundary facts | awk -v name="$1" '$1 == name { print $3 }'; }

test_a_box_has_its_size_and_sides() {
    aledg-mesh box -n 2,3,4 --lower -1 --upper 1,2,pi --periodic y | aledg-mesh info >facts
    assert_equal "$(value_of cells facts)" 24
    assert_close "$(value_of volume facts)" "$(calculate '6 * (1 + pi)')" 1e-11
    assert_equal "$(value_of boundary facts | cut -f 1,2 | xargs)" 'xmin 12 xmax 12 zmin 6 zmax 6'
    assert_equal "$(value_of periodic_pairs facts)" 8
}

test_an_annulus_converges_with_its_order() {
    aledg-mesh annulus -n 2,8 --radii 1,2 --order 1 | aledg-mesh refine | aledg-mesh info >facts
    assert_close "$(value_of volume facts)" "$(calculate '12 * sin(pi / 4)')" 1e-11
    aledg-mesh annulus -n 2,8 --radii 1,2 | aledg-mesh refine | aledg-mesh info >facts
    assert_close "$(value_of volume facts)" "$(calculate '3 * pi')" 1e-10
    assert_close "$(area_of outer)" "$(calculate '4 * pi')" 1e-10
    assert_error 1 'too few cells' aledg-mesh annulus -n 1,2 --radii 1,2 --order 1
}

# check_cylinder WIDTH HEIGHT RADIUS OPTION...
check_cylinder() {
    aledg-mesh cylinder "${@:4}" | aledg-mesh info >facts
    assert_close "$(value_of volume facts)" "$(calculate "$1 * $2 - pi * $3^2")" 1e-9
    assert_close "$(area_of cylinder)" "$(calculate "2 * pi * $3")" 1e-9
    assert_close "$(area_of inlet)" "$2" 1e-11
    assert_close "$(area_of outlet)" "$2" 1e-11
    assert_close "$(area_of walls)" "$(calculate "2 * $1")" 1e-11
    assert_equal "$(value_of periodic_pairs facts)" 0
}

test_a_cylinder_fits_any_rectangle() {
    check_cylinder 2.2 0.41 0.05
    assert_that 'a <= 160 && b > 0.05 / 3' "$(value_of cells facts)" "$(value_of min_size facts)"
    check_cylinder 0.33 0.41 0.05 --upper 0.33,0.41 -n 16 --growth 1
    check_cylinder 75 50 0.5 --centre 0 --radius 0.5 --lower -25 --upper 50,25 --wake-size 0.4
    check_cylinder 3 2.3 1 --centre 0 --radius 1 --lower -1.5,-1.1 --upper 1.5,1.2
    check_cylinder 2.2 0.41 0.05 --wall-size 1e-4
    assert_close "$(value_of min_size facts)" 1e-4 0.5
    assert_error 1 'does not lie within' aledg-mesh cylinder --radius 0.2
    assert_error 1 'multiple of 4' aledg-mesh cylinder -n 10
}

test_extrusion_adds_ends_or_joins_them() {
    aledg-mesh box -n 3,2 --periodic x | aledg-mesh shuffle -o plane.nc
    aledg-mesh extrude plane.nc -n 4 --lower -1 --upper 2 | aledg-mesh info >facts
    assert_equal "$(value_of boundary facts | xargs)" 'ymin 12 3 ymax 12 3 zmin 6 1 zmax 6 1'
    aledg-mesh extrude plane.nc --periodic z -o solid.nc
    assert_equal "$(aledg-mesh info solid.nc | value_of periodic_pairs)" 8
    assert_error 1 '3D already' aledg-mesh extrude solid.nc
}

test_a_map_bends_and_is_checked() {
    aledg-mesh box -n 4,2 --periodic x -o box.nc
    aledg-mesh map box.nc --order 2 -y 'y * (1 + 6 * x * (1 - x))' | aledg-mesh info >facts
    assert_close "$(value_of volume facts)" 2 1e-11
    assert_error 1 tangled aledg-mesh map box.nc -y '1 - y'
    assert_error 1 translation aledg-mesh map box.nc -y 'y * (1 + x)'
    assert_error 1 'no finite value' aledg-mesh map box.nc -y 'log(y)'
    assert_error 1 '2D' aledg-mesh map box.nc -z x
}

test_parts_and_history_pass_through_filters() {
    aledg-mesh box -n 2,2 | aledg-part -n 7 2>report | aledg-mesh refine -o "it's a.nc"
    assert_contains report '7 parts of 0 to 1 cells'
    assert_equal "$(aledg-mesh info "it's a.nc" | value_of parts)" 7
    assert_equal "$(ncdump -k "it's a.nc")" cdf5
    ncdump -h "it's a.nc" >header
    assert_contains header 'aledg-mesh box -n 2,2'
    assert_contains header 'aledg-part -n 7'
}

test_copies_in_other_formats_read_alike() {
    aledg-mesh cylinder --order 2 | aledg-part -q -n 2 -o mesh.nc
    aledg-mesh info mesh.nc >expected
    nccopy -k classic mesh.nc classic.nc
    nccopy -k nc4 -d 5 mesh.nc packed.nc
    aledg-mesh info classic.nc | diff - expected
    aledg-mesh info packed.nc | diff - expected
    aledg-mesh info <(cat packed.nc) | diff - expected
    head -c -100 packed.nc >cut.nc
    assert_error 1 'cut short' aledg-mesh info cut.nc
}

test_format_version_1_opens() {
    aledg-mesh info "$ROOT/tests/data/mesh-1.nc" >facts
    assert_equal "$(value_of boundary facts | xargs)" 'ymin 2 1 ymax 2 1'
    assert_equal "$(value_of parts facts)" 2
}

test_other_files_are_refused() {
    echo hello >text
    aledg-mesh box -n 1,1 -o mesh.nc
    ncdump mesh.nc | sed 's/format_version = 1/format_version = 2/' | ncgen -o newer.nc
    ncdump mesh.nc | sed '/aledg_file/d' | ncgen -o foreign.nc
    assert_error 1 'text: is not a netCDF file' aledg-mesh info text
    assert_error 1 'standard input: is empty' aledg-part -n 2
    assert_error 1 'format version 2' aledg-mesh refine newer.nc
    assert_error 1 'not a mesh file' aledg-mesh refine foreign.nc
}

test_sizes_are_refused_with_what_they_need() {
    aledg-mesh box -n 1,1 -o mesh.nc
    assert_error 1 'needs 2.88e+08 GB' aledg-mesh box -n 100000,100000,100000
    assert_error 1 'past the limit' aledg-mesh refine -n 30 mesh.nc
    assert_error 2 'whole numbers' aledg-mesh box -n 2,0
    assert_error 2 'no axis z' aledg-mesh box -n 2,2 --periodic z
}

with_small_files() (ulimit -f 20 && "$@")

test_a_failure_leaves_everything_as_it_was() {
    mkdir out
    aledg-mesh box -n 2,2 -o out/mesh.nc
    cp out/mesh.nc before.nc
    assert_error 1 'File too large' with_small_files aledg-mesh refine -n 5 out/mesh.nc -o out/mesh.nc
    cmp out/mesh.nc before.nc
    assert_equal "$(ls -A out)" mesh.nc
    assert_error 1 'No space left' aledg-mesh box -n 2,2 -o /dev/full
    assert_error 1 'Broken pipe' bash -o pipefail -c 'aledg-mesh box -n 99,99 | true'
    aledg-mesh refine out/mesh.nc -o out/mesh.nc
    assert_equal "$(aledg-mesh info out/mesh.nc | value_of cells)" 16
}

test_the_manual_s_examples_run() {
    local page
    for page in aledg-mesh.1 aledg-part.1 aledg-mesh.5; do
        sed -n '/^\.SH EXAMPLES/,$p' "$ROOT/man/$page" | sed -n '/^\.EX/,/^\.EE/{/^\./!p}'
    done | sed "s/\\\\-/-/g; s/\\\\(aq/'/g; s/\\\\e\$/\\\\/" >examples.sh
    bash -e -o pipefail examples.sh >printed
    assert_contains printed $'boundary\thole'
    assert_contains printed 'mesh_position(cell, axis, mesh_node)'
}

run_tests "$@"
