#!/bin/bash
# aledg-surface and aledg-vtk -b, on flows whose values on the wall are known.
. "$(dirname "$0")/harness.sh"

set_up() {
    # The inner of two cylinders, of radii 1 and 2, turns at the rate 1 and is the warmer.
    cat >couette.ini <<'END'
[flow]
viscosity = 0.1
density   = 2
[scalar T]
diffusivity = 0.3
[exact]
u = -y*(4/(x^2 + y^2) - 1)/3
v = x*(4/(x^2 + y^2) - 1)/3
p = ((x^2 + y^2)/2 - 4*log(x^2 + y^2) - 8/(x^2 + y^2))/9
T = -log(x^2 + y^2)/2
[boundary *]
type   = velocity
values = exact
[space]
degree = 7
[time]
end = 0.02
dt  = 0.01
END
    aledg-mesh annulus -n 3,10 --radii 1,2 | aledg-mesh shuffle -o ring.nc
    cat >strips.geo <<'END'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 2, 1}; Coherence;
Transfinite Curve{:} = 2; Transfinite Surface{:}; Recombine Surface{:};
Physical Surface("left") = {1}; Physical Surface("<right>") = {2}; Physical Curve("all") = CombinedBoundary{Surface{:};};
END
}

# over_rows EXPRESSION: of the table on standard input, with its columns as variables.
over_rows() {
    local table names
    table=$(cat)
    names=$(head -n 1 <<<"$table" | awk '{ for (i = 2; i <= NF; i++) printf "%s = $%d; ", $i, i - 1 }')
    awk "NR > 1 { $names printf \"%.15g\\n\", $1 }" <<<"$table"
}
largest() { over_rows "sqrt(($1)^2)" | sort -g | tail -n 1; }
total() { over_rows "$1" | awk '{ sum += $1 } END { printf "%.15g", sum }'; }

# vanish LIMIT FILE EXPRESSION [FILE EXPRESSION]...: in each cell of these VTK files.
vanish() {
    local value
    printf '%s\t%s\n' "${@:2}" | /usr/bin/python3 "$ROOT/tests/tools/query_vtk.py" >values
    while read -r value; do assert_below "$value" "$1"; done <values
}

test_a_closed_curve_has_the_exact_shear_and_heat_flux_in_order() {
    aledg-run -q "$COMMON/couette.ini" "$COMMON/ring.nc" -o run.nc
    aledg-surface -b inner <run.nc >wall
    assert_equal "$(head -n 1 wall | tr '\t' ' ')" '# time x y z nx ny nz area p shear_x shear_y shear_z T T_flux s'
    assert_close "$(total area <wall)" 6.28318530718 1e-6
    assert_below "$(largest '(nx + x)^2 + (ny + y)^2' <wall)" 1e-8
    assert_below "$(largest 'x*shear_y - y*shear_x + 0.8/3' <wall)" 3e-4
    assert_below "$(largest 'T_flux + 0.3' <wall)" 3e-4
    assert_below "$(largest '(x + cos(s))^2 + (y - sin(s))^2' <wall)" 1e-8
    aledg-vtk run.nc -b '*' -b inner -o walls.pvd
    assert_equal "$(grep -o 'name="[a-z]*"' walls.pvd | xargs)" 'name=inner name=outer name=inner name=outer'
    vanish 5e-4 walls_b0_0001.vtu 'r_[velocity - [-y, x, 0], shear - 0.8/3*array([y, -x, 0]), T, T_flux + 0.3]' \
        walls_b1_0001.vtu 'r_[normal - [x/2, y/2, 0], facing - normal, T + log(2), T_flux - 0.15]'
}

test_a_moved_boundary_that_where_picks_in_3d() {
    cat >case.ini <<'END'
[flow]
viscosity = 2
[exact]
u = 3*y
v = 0
w = -y
p = 5
[motion]
dx = t*x0
[boundary patch]
where  = y0 == 0 && z0 > 0.5
type   = velocity
values = exact
[boundary ymax]
type   = traction
values = exact
[boundary *]
type   = velocity
values = exact
[time]
end = 0.1
dt  = 0.05
END
    aledg-mesh box -n 2,1,2 | aledg-mesh shuffle | aledg-run -q case.ini -o run.nc
    aledg-surface run.nc -b patch >wall
    assert_close "$(total area <wall)" 0.55 1e-10
    assert_below "$(largest '(p - 5)^2 + (shear_x - 6)^2 + shear_y^2 + (shear_z + 2)^2 + (ny + 1)^2' <wall)" 1e-10
    assert_close "$(aledg-surface run.nc -b ymin -t 0 | total area)" 1 1e-10
    assert_error 1 "no boundary 'lid'" aledg-surface run.nc -b lid
    assert_error 1 "no boundary 'lid'" aledg-vtk run.nc -b lid -o lid.vtu
    aledg-vtk run.nc -b patch -o patch.vtu
    aledg-vtk run.nc -b xmax -b '*' -o all.vtu
    vanish 1e-5 patch.vtu 'r_[pressure - 5, shear - [6, 0, -2], y, z < 0.5]' \
        all.vtu 'r_[facing - normal, velocity - [3*y, 0, -y]]' \
        all.vtu '(boundary == names["boundary xmax"]) != (abs(x - 1.1) < 1e-9)'
}

# A cell between the radii a and b has the Jacobian ratio a/b, and a box that is sheared by 45
# degrees the scaled Jacobian 1/sqrt(2).
test_vtk_shows_the_regions_and_the_quality_of_cells() {
    aledg-mesh annulus -n 2,12 --radii 1,3 | aledg-part -n 2 | tee ring.nc | aledg-vtk -o ring.vtu
    aledg-vtk ring.nc -b outer -o outer.pvd
    printf '%s\n' '[flow]' viscosity=1 '[motion]' 'dx=t*y0' '[boundary *]' type=velocity '[time]' end=1 dt=0.5 >case.ini
    aledg-mesh box -n 1,2,1 | aledg-run -q case.ini | aledg-vtk -o moved.vtu
    gmsh -2 -v 1 "$COMMON/strips.geo" -o strips.msh
    aledg-mesh gmsh strips.msh | aledg-vtk -o strips.vtu
    vanish 1e-4 strips.vtu 'region - names["region left" if x < 1 else "region <right>"]' \
        ring.vtu 'r_[quality - (1/2 if hypot(x, y) < 2 else 2/3), part*(part - 1)]' \
        outer_b0_0000.vtu 'normal - [x/3, y/3, 0]' moved.vtu 'r_[quality - sqrt(0.5), resolution]'
    assert_error 1 "ring.nc: no boundary 'lid'; the mesh has 'inner', 'outer'" aledg-vtk ring.nc -b lid -o a.vtu
    assert_error 1 'has no frames' aledg-vtk ring.nc -t 1 -o a.vtu
}

test_the_sum_is_the_force_on_a_cylinder() {
    aledg-mesh cylinder | aledg-run -q "$ROOT/examples/cylinder/2d-1.ini" -s space.degree=7 -s time.end=1 -o run.nc
    assert_close "$(aledg-surface run.nc -b cylinder | total 'area*(p*nx + shear_x)')" \
        "$(aledg-force run.nc -b cylinder | table_last fx)" 1e-3
    assert_near "$(aledg-surface run.nc -b cylinder | total 'area*(p*ny + shear_y)')" \
        "$(aledg-force run.nc -b cylinder | table_last fy)" \
        "$(aledg-force run.nc -b cylinder | table_last fx | awk '{ print 1e-3 * $1 }')"
    aledg-surface run.nc -b inlet >inlet
    assert_below "$(largest 's + y - 0.41' <inlet)" 1e-10
}

run_tests "$@"
