#!/bin/bash
# Groups of cells, from the import through the filters to a run.
. "$(dirname "$0")/harness.sh"

# Three strips of areas 1, 2 and 3, each of two triangles.
set_up() {
    cat >strips.geo <<'END'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 2, 1}; Rectangle(3) = {3, 0, 0, 3, 1}; Coherence;
Transfinite Curve{:} = 2; Transfinite Surface{:};
END
}

# import GROUPS [OPTION]...: writes mesh.nc.
import() {
    cat "$COMMON/strips.geo" - >model.geo <<<"$1"
    gmsh -2 -v 1 model.geo "${@:2}" -o mesh.msh
    aledg-mesh gmsh mesh.msh -o mesh.nc 2>said
}

regions() { aledg-mesh info "$@" | value_of region | tr '\t\n' ':,'; }

test_a_cell_lies_in_its_smallest_group() {
    local format
    for format in msh22 msh41 'msh41 -part 2'; do
        # shellcheck disable=SC2086 # a list of options
        import 'Physical Surface("all", 1) = {1:3}; Physical Surface("the rotor", 2) = {2};' -format $format
        assert_equal "$(regions mesh.nc)" 'all:12:4,the rotor:6:2,'
        assert_contains said "groups 'all' and 'the rotor' share cells; 'the rotor' gets them"
    done
}

test_cells_in_no_group() {
    import 'Physical Surface(7) = {3};' -save_all
    assert_equal "$(regions mesh.nc)" '7:6:3,unnamed:12:3,'
    import ''
    assert_equal "$(regions mesh.nc)" ''
}

test_filters_and_runs_keep_the_regions() {
    import 'Physical Surface("a") = {1, 3}; Physical Surface("b") = {2};'
    aledg-mesh shuffle mesh.nc | aledg-part -n 2 | aledg-mesh refine |
        aledg-mesh map --order 2 -y '2*y' | aledg-mesh extrude -n 2 --upper 5 -o solid.nc
    assert_equal "$(regions solid.nc)" 'a:96:40,b:48:20,'
    printf '%s\n' '[flow]' viscosity=1 '[space]' degree=2 '[boundary *]' type=wall '[time]' end=0.1 dt=0.1 >case.ini
    ranks 2 aledg-run -q case.ini mesh.nc -o run.nc
    assert_equal "$(regions run.nc)" 'a:12:4,b:6:2,'
}

test_damaged_regions_are_refused() {
    import 'Physical Surface("a") = {1, 3}; Physical Surface("b") = {2};'
    ncdump -p 9,17 mesh.nc >good.cdl
    sed 's/cell_region = 0/cell_region = 2/' good.cdl | ncgen -o bad.nc
    assert_error 1 'bad.nc: cell 0 is in a region that does not exist' aledg-mesh info bad.nc
    sed 's/"b"/"a"/' good.cdl | ncgen -o bad.nc
    assert_error 1 "two regions are named 'a'" aledg-mesh info bad.nc
}

run_tests "$@"
