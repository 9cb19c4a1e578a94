#!/bin/bash
# Impossible and doubtful set-ups are named before the first step, and sound ones pass in silence.
. "$(dirname "$0")/harness.sh"

set_up() {
    printf '%s\n' '[flow]' 'viscosity = 0.05' '[time]' 'end = 0.01' 'dt = 0.01' \
        'scheme = coupled' >base.ini
    local type
    for type in wall slip outflow; do
        printf '[boundary *]\ntype = %s\n' "$type" | cat base.ini - >"$type.ini"
    done
}

# check CASE [OPTION]...: looks at mesh.nc.
check() { aledg-run --check "$COMMON/$1.ini" mesh.nc "${@:2}"; }
silent() { assert_status 0 check "$@" && assert_equal "$(cat stderr)" ''; }
warned() { assert_status 0 check "${@:2}" && assert_contains stderr "warning: $1"; }

# rectangles 'X, Y, 0, WIDTH, HEIGHT'...: each of 4 by 4 cells, with all sides in one group.
rectangles() {
    local i
    {
        echo 'SetFactory("OpenCASCADE");'
        for ((i = 1; i <= $#; i++)); do echo "Rectangle($i) = {${!i}};"; done
        echo 'Transfinite Curve{:} = 5; Transfinite Surface{:}; Recombine Surface{:};'
        echo 'Physical Curve("sides") = Curve{:}; Physical Surface(1) = Surface{:};'
    } >mesh.geo
    gmsh -2 -v 1 mesh.geo -o mesh.msh
    aledg-mesh gmsh mesh.msh -o mesh.nc 2>import
}

# Replaces mesh.nc by two layers of it: turned, renumbered, and a millionth of the size.
disguise() {
    aledg-mesh extrude mesh.nc -n 2 |
        aledg-mesh map -x '1e-6*(x+2*y+2*z)/3' -y '1e-6*(2*x+y-2*z)/3' -z '1e-6*(2*y-2*x-z)/3' |
        aledg-mesh shuffle -o mesh.nc
}

# spiral TURNS: a strip between radii 1 and 2, in one piece.
spiral() {
    aledg-mesh box -n 2,12 | aledg-mesh map --order 4 -x "(1+x)*cos(2*pi*$1*y)" \
        -y "(1+x)*sin(2*pi*$1*y)" -o mesh.nc
}

test_overlapping_pieces_are_refused() {
    local second
    for second in '1.1, 0.6, 0, 0.2, 0.2' '3.3, 1.3, 0, 4, 2' '0, 0, 0, 4, 2'; do
        rectangles '0, 0, 0, 4, 2' "$second"
        assert_contains import 'warning: mesh.msh: cells overlap at ('
        assert_error 1 'mesh.nc: cells overlap at (' check outflow
        disguise
        assert_error 1 'cells overlap' check outflow
    done
}

test_a_mesh_that_laps_over_itself_is_named() {
    spiral 0.999
    silent wall
    spiral 1.01
    warned 'cells overlap' wall
    spiral 1.1
    assert_error 1 'cells overlap' aledg-run "$COMMON/wall.ini" mesh.nc -o run.nc
    [[ ! -e run.nc ]]
    disguise
    assert_error 1 'cells overlap' check wall
}

test_faces_that_touch_are_a_thin_wall_or_a_doubt() {
    spiral 1
    silent wall
    warned 'two cells touch at (1.' wall -s 'boundary ymin.type=outflow'
    rectangles '0, 0, 0, 1, 1' '1, 0, 0, 1, 1'
    assert_contains import 'warning: mesh.msh: the mesh falls into 2 separate pieces'
    assert_contains import 'two cells touch at (1, '
    local outlets=(-s 'boundary out.type=outflow' -s 'boundary out.where=ny>0.5')
    warned 'two cells touch at (1, ' wall "${outlets[@]}"
    silent wall "${outlets[@]}" -s 'boundary sides.type=wall'
    disguise
    assert_error 1 'separate pieces' check wall
    assert_contains stderr 'two cells touch'
}

test_a_closed_piece_is_refused_with_a_place_in_each() {
    rectangles '0, 0, 0, 2, 1' '0, 2, 0, 2, 1'
    assert_lacks import warning
    assert_equal "$(aledg-mesh info mesh.nc | value_of pieces)" 2
    assert_equal "$(aledg-mesh annulus -n 2,5 --radii 1,2 | aledg-mesh shuffle | aledg-mesh info |
        value_of pieces)" 1
    assert_error 1 '2 separate pieces, at (0.25, 0.125) and (0.25, 2.125)' check wall
    assert_error 1 'nothing fixes the pressure in the one at (0.25, 2.125)' \
        ranks 3 aledg-run --check "$COMMON/wall.ini" mesh.nc \
        -s 'boundary out.type=outflow' -s 'boundary out.where=nx>0.5 && y<1'
}

# Poiseuille flow has dp/dx = -12 nu U / H^2, whatever the outlet's level.
test_pieces_that_all_have_an_outlet_are_solved() {
    rectangles '0, 0, 0, 2, 1' '0, 2, 0, 2, 1'
    cat >ducts.ini <<'END'
[flow]
viscosity = 1
[boundary in]
where = nx < -0.5
type = velocity
u = y < 1.5 ? 6*y*(1-y) : 12*(y-2)*(3-y)
[boundary out]
where = nx > 0.5
type = outflow
p = y < 1.5 ? 0 : 5
[boundary *]
type = wall
[initial]
u = y < 1.5 ? 6*y*(1-y) : 12*(y-2)*(3-y)
[time]
end = 0.5
dt = 0.005
END
    local scheme
    for scheme in dual-splitting pressure-correction coupled; do
        aledg-run -q ducts.ini mesh.nc -s time.scheme=$scheme -o $scheme.nc
        aledg-probe $scheme.nc -t 0.5 -p 1,0.5 -p 1,2.5 >probes
        assert_close "$(table_cell p 1 probes)" 12 1e-3
        assert_close "$(table_cell p 2 probes)" 29 1e-3
    done
}

test_a_run_names_a_group_on_inner_faces() {
    cat >mesh.geo <<'END'
SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1}; Coherence;
Transfinite Curve{:} = 2; Transfinite Surface{:}; Recombine Surface{:};
Physical Curve("all") = Curve{:}; Physical Surface(1) = Surface{:};
END
    gmsh -2 -v 1 mesh.geo -o mesh.msh
    aledg-mesh gmsh mesh.msh | aledg-mesh refine -o mesh.nc
    warned "at import, group 'all' has inner faces (1 of 7), such as at (1, 0.5)" wall
}

test_sections_that_get_no_face_are_named() {
    aledg-mesh box -n 4,4 -o mesh.nc
    local first=(-s 'boundary a.type=wall' -s 'boundary a.where=x==0')
    silent wall "${first[@]}"
    warned "boundary 'jet' gets no face" wall -s 'boundary jet.type=wall' \
        -s 'boundary jet.where=x==0 && abs(y-0.5)<0.1'
    warned "boundary 'b' gets no face" wall "${first[@]}" -s 'boundary b.type=slip' \
        -s 'boundary b.where=x==0 && y<0.5'
    assert_contains stderr "an earlier 'where'"
    warned "boundary 'xmin' gets no face" wall "${first[@]}" -s 'boundary xmin.type=slip'
    assert_contains stderr "that of 'a'"
    assert_error 1 "body 'b' has no face" check wall -s 'boundary b.where=x>2' -s 'body b.dx=t'
    silent wall -s 'boundary all.type=wall' -s 'boundary all.where=1'
}

ring() { aledg-mesh annulus -n "1,$1" --radii 0.5,1 --order "$2" -o mesh.nc; }
faceted() { warned "the slip boundary '*' is faceted near (" slip "$@"; }

test_slip_on_facets_is_named() {
    ring 8 1
    faceted
    assert_contains stderr 'kinks of 45 degrees'
    silent wall
    ring 720 1
    faceted
    ring 24 1
    aledg-mesh refine mesh.nc | aledg-mesh map --order 4 -o mesh.nc
    faceted
    disguise
    faceted
    assert_contains stderr 'kinks of 15 degrees'
    mv stderr alone
    assert_status 0 ranks 3 aledg-run --check "$COMMON/slip.ini" mesh.nc
    diff alone stderr
}

test_a_low_degree_makes_facets_too() {
    ring 6 6
    faceted -s space.degree=2
    assert_contains stderr space.degree
    silent slip -s space.degree=5
}

test_slip_on_true_corners_and_smooth_curves_is_sound() {
    local cells_and_floor
    for cells_and_floor in '1 0' '4 max(0,x-0.5)/4' '3 min(1,3*x,3-3*x)/9' '8 abs(x-0.5)/2'; do
        aledg-mesh box -n "${cells_and_floor% *},1" |
            aledg-mesh map -y "y+(1-y)*${cells_and_floor#* }" -o mesh.nc
        silent slip
        disguise
        silent slip
    done
    aledg-mesh box -n 40,2 --upper 4,1 | aledg-mesh map --order 3 -y 'y+sin(2*pi*x)/9' -o mesh.nc
    silent slip
    aledg-mesh cylinder -o mesh.nc
    silent slip
    ring 12 4
    disguise
    silent slip
}

test_a_probe_outside_the_fluid_is_named() {
    ring 12 6
    silent wall -s 'probe wall.point=cos(1), sin(1)' -s 'probe within.point=0.7, 0'
    warned "probe 'hole' at (0.1, 0) is outside the fluid, and" wall -s 'probe hole.point=0.1, 0'
    warned "probe 'far' at (1.1, 0) is outside the fluid at the start" wall \
        -s 'probe far.point=1.1, 0' -s 'motion.dx=t'
}

# At (1, 1) the cell's corner moves to (a, a), where det J = 2 a - 1; at the origin it stays 1.
test_nearly_tangled_cells_are_named() {
    aledg-mesh box -n 1,1 | aledg-mesh map -x 'x-0.499*x*y' -y 'y-0.499*x*y' -o mesh.nc
    warned '1 cell is nearly tangled, the worst at (0.37525, 0.37525)' wall
    assert_contains stderr 'falls to 0.002 '
    disguise
    warned '2 cells are nearly tangled' wall
    aledg-mesh box -n 2,2 --upper 1e4,1 | aledg-mesh map -x 'x+y' -o mesh.nc
    silent wall
}

test_types_of_other_codes_get_our_word() {
    aledg-mesh box -n 1,1 -o mesh.nc
    local pair
    for pair in noSlip:wall no-slip:wall W:wall movingWallVelocity:wall inlet:velocity v:velocity \
        fixedValue:velocity symmetry:slip symmetryPlane:slip SYM:slip empty:slip outlet:outflow \
        pressure-outlet:outflow zeroGradient:outflow O:outflow; do
        assert_error 1 "write '${pair#*:}'" check wall -s "boundary xmin.type=${pair%:*}" \
            -s 'boundary xmin.value=uniform'
    done
    for pair in cyclic periodic P; do
        assert_error 1 --periodic check wall -s "boundary xmin.type=$pair"
    done
    assert_error 1 "did you mean 'wall'" check wall -s 'boundary xmin.type=wal'
}

run_tests "$@"
