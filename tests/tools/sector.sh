#!/bin/bash
# Periodic faces that are a rotation apart. A sector must give the exact solution, or what the whole
# ring gives on the same cells.
. "$(dirname "$0")/harness.sh"

# ring THIRDS INNER_RADIUS: xmin is the inner wall, and xmax the outer.
ring() {
    aledg-mesh box -n "3,$((2 * $1))" --lower "$2,0.2" --upper "2,0.2+$1*2*pi/3" --periodic y |
        aledg-mesh map --order "${ORDER:-3}" -x 'x*cos(y)' -y 'x*sin(y)'
}

set_up() {
    ring 1 1 | aledg-mesh shuffle -o sector.nc
    ring 3 1 >whole.nc
    # Three waves round the ring, which heat drives outwards.
    cat >waves.ini <<'END'
[flow]
viscosity = 0.02
fx = T*x
fy = T*y
[scalar T]
diffusivity = 0.02
[initial]
u = -y + 0.1*(x^2 - y^2)
v = x - 0.2*x*y
T = 0.1*(x^3 - 3*x*y^2)
[boundary *]
type = wall
[time]
end = 0.04
dt = 0.01
[solver]
tolerance = 1e-11
END
    sed '/T/d; /^diffusivity/d' waves.ini >plain.ini
}

# values RUN: all numbers at points beside both periodic faces, and between them.
values() {
    local z=${HEIGHT:+,$HEIGHT}
    aledg-probe "$1" -p "1.4,0.35$z" -p "0.1,1.6$z" -p "-0.9,1.2$z" | sed 1d | cut -f 5- | tr '\t' '\n'
}

# assert_alike RUN RUN TOLERANCE
assert_alike() {
    values "$1" >first
    values "$2" >second
    assert_lacks first nan
    assert_lacks second nan
    assert_below "$(paste first second | awk '{ sum += ($1 - $2)^2 } END { print sqrt(sum) }')" "$3"
}

# like_the_whole CASE SETTING...: on the meshes in the folder MESHES.
like_the_whole() {
    local mesh settings=("${@:2}")
    for mesh in sector whole; do
        aledg-run -q "$COMMON/$1.ini" "${MESHES:-$COMMON}/$mesh.nc" "${settings[@]/#/-s}" -o $mesh-run.nc 2>warnings
        assert_lacks warnings 'does not turn'
    done
    assert_alike sector-run.nc whole-run.nc "${TOLERANCE:-1e-8}"
}

test_every_scheme_gives_the_flow_of_the_whole_ring() {
    like_the_whole waves time.scheme=dual-splitting
    like_the_whole waves time.scheme=pressure-correction time.convection=linearized
    like_the_whole waves time.scheme=coupled time.convection=implicit 'boundary xmax.type=traction'
    like_the_whole plain time.substeps=2 time.order=3 'boundary xmin.type=slip'
}

test_sub_steps_in_single_precision_do_too() {
    sed '/^dt/d; /^tolerance/d' "$COMMON/plain.ini" >"$COMMON/free.ini"
    TOLERANCE=1e-3 like_the_whole free time.end=5 time.accuracy=0.02 flow.viscosity=0.002 'boundary *.type=slip'
    assert_that 'a > 1' "$(aledg-log sector-run.nc | table_column courant | sort -g | tail -n 1)"
}

iterations() { aledg-log "$1" | table_column viscous_iterations | awk '{ sum += $1 } END { print sum }'; }

# The first viscosity is solved on boxes, and the second by multigrid. In Cartesian components
# either would take several times the iterations. The pressure grows with the viscosity.
test_the_viscous_solves_converge_as_on_the_whole_ring() {
    local mesh viscosity
    for mesh in sector whole; do aledg-mesh refine -n 2 "$COMMON/$mesh.nc" -o $mesh.nc; done
    for viscosity in 1 1e4; do
        MESHES=. TOLERANCE=1e-6 like_the_whole plain flow.viscosity=$viscosity \
            time.scheme=pressure-correction time.end=0.01
        assert_that 'a < 1.25 * b' "$(iterations sector-run.nc)" "$(iterations whole-run.nc)"
    done
}

# Explicit convection is in single precision from 10000 points on, once a step's error is known.
test_a_large_sector_keeps_a_rigid_rotation() {
    ORDER=7 ring 1 1 | aledg-mesh refine -n 3 -o mesh.nc
    aledg-run -q "$COMMON/plain.ini" mesh.nc -s space.degree=5 -s solver.tolerance=0.03 -s time.dt=1e-3 \
        -s time.end=0.01 -s 'initial.u=-y' -s initial.v=x -s 'flow.fx=-y*cos(300*t)' -s 'flow.fy=x*cos(300*t)' \
        -s 'boundary *.type=slip' -s 'exact.u=-y*(1 + sin(300*t)/300)' -s 'exact.v=x*(1 + sin(300*t)/300)' -o run.nc
    assert_below "$(aledg-err run.nc | table_last error_u)" 1e-3
}

test_the_mesh_moves_as_the_whole_ring_does() {
    like_the_whole plain time.substeps=1 'motion.dx=t*(-y0 + 0.1*(x0^2 - y0^2))' 'motion.dy=t*(x0 - 0.2*x0*y0)' \
        'boundary xmax.type=outflow'
    like_the_whole plain 'boundary xmin.type=wall' 'boundary xmax.type=outflow' \
        'boundary xmin.dx=t*(x0^2 - y0^2)' 'boundary xmin.dy=-2*t*x0*y0'
    TOLERANCE=1e-6 like_the_whole plain 'body xmin.angle=t'
}

test_ranks_and_a_resume_agree() {
    local run=(aledg-run -q "$COMMON/waves.ini" "$COMMON/sector.nc")
    "${run[@]}" -o one.nc
    assert_status 75 ranks 3 "${run[@]}" --max-wall 1e-6 -o three.nc
    ranks 2 aledg-run -q --resume three.nc
    assert_alike one.nc three.nc 1e-8
}

# The radial velocity is Q / r, and the azimuthal one G / r + W r. That is Couette's flow if Q = 0,
# and a source with a vortex if W = 0. Its inner wall feels the torque -4 pi nu G in all.
test_couette_flow_and_a_source_vortex_are_exact() {
    cat >swirl.ini <<'END'
[constants]
Q = 0
G = 1
W = 0
[flow]
viscosity = 0.1
[exact]
u = (Q*x - G*y)/(x^2 + y^2) - W*y
v = (Q*y + G*x)/(x^2 + y^2) + W*x
p = W^2*(x^2 + y^2)/2 + G*W*log(x^2 + y^2) - (Q^2 + G^2)/(x^2 + y^2)/2
[boundary *]
type = velocity
values = exact
[space]
degree = 7
[time]
end = 0.1
END
    ORDER=7 ring 1 1 >mesh.nc
    for constant in Q=0.5 W=-0.25; do
        aledg-run -q swirl.ini mesh.nc -s constants.$constant -o run.nc
        assert_below "$(aledg-err run.nc | table_last error_u)" 1e-6
        assert_below "$(aledg-err run.nc | table_last error_p)" 1e-4
    done
    assert_close "$(aledg-force run.nc -b xmin | table_last tz)" -0.41887902 1e-5
}

test_a_sector_of_a_solid_ring_slides_and_falls() {
    local mesh
    for mesh in sector whole; do aledg-mesh extrude "$COMMON/$mesh.nc" -o $mesh.nc; done
    MESHES=. HEIGHT=0.4 like_the_whole plain space.degree=2 time.end=0.02 flow.fz=-9.81 \
        'boundary *.type=slip' 'boundary *.slide=yes' 'boundary xmax.type=outflow' 'boundary xmax.p=-9.81*z' \
        'boundary xmin.type=wall' 'boundary xmin.dx=t*(x0^2 - y0^2)*z0' 'boundary xmin.dy=-2*t*x0*y0*z0'
}

# A quarter of a pipe about (2, 1, 2) / 3 through (1, 0, 0), with its axis among the nodes. The fluid
# turns rigidly, and a force along the axis drives Poiseuille's flow.
test_a_tilted_pipe_from_gmsh_has_its_exact_flow() {
    cat >pipe.geo <<'END'
Point(1) = {1, 0, 0}; Point(2) = {4/3, 2/3, -2/3}; Point(3) = {1/3, 2/3, 1/3};
Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1};
Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 2; Transfinite Curve{2} = 4; Mesh.MeshSizeMin = 1;
made[] = Extrude {2/3, 1/3, 2/3} { Surface{1}; Layers{1}; Recombine; };
Physical Surface("in") = {1}; Physical Surface("out") = {made[0]}; Physical Volume("fluid") = {made[1]};
Physical Surface("a") = {made[2]}; Physical Surface("wall") = {made[3]}; Physical Surface("b") = {made[4]};
END
    local x='(x - 1)' square
    square="($x^2 + y^2 + z^2 - (2*$x + y + 2*z)^2/9)"
    cat >pipe.ini <<END
[flow]
viscosity = 0.1
fx = 8*nu/3
fy = 4*nu/3
fz = 8*nu/3
[exact]
u = (z - 2*y)/3 + 2*(1 - $square)/3
v = (2*$x - 2*z)/3 + (1 - $square)/3
w = (2*y - $x)/3 + 2*(1 - $square)/3
p = $square/2
[boundary wall]
type = velocity
values = exact
[space]
degree = 4
[time]
end = 0.02
END
    gmsh -3 -v 1 -order 2 pipe.geo -o pipe.msh
    aledg-mesh gmsh pipe.msh --periodic a:b --periodic in:out | aledg-run -q pipe.ini -o run.nc
    assert_below "$(aledg-err run.nc | table_last error_u)" 1e-5
    assert_below "$(aledg-err run.nc | table_last error_p)" 1e-3
}

test_data_without_the_symmetry_are_refused() {
    local run=(aledg-run -q "$COMMON/plain.ini" "$COMMON/sector.nc" -o run.nc)
    assert_error 1 'does not turn' "${run[@]}" -s flow.fy=-9.81
    assert_error 1 'does not turn' "${run[@]}" -s 'boundary xmax.type=velocity' -s 'boundary xmax.u=t' \
        -s 'boundary xmin.type=outflow'
    assert_error 1 'does not turn' "${run[@]}" -s 'boundary xmin.type=outflow' -s 'boundary xmin.dx=t*x0'
    assert_error 1 'but for their rotation' "${run[@]}" -s motion.dx=t -s 'boundary xmax.type=outflow'
    assert_error 1 'but for their rotation' "${run[@]}" -s 'body xmin.dx=t' -s 'boundary xmax.type=outflow'
    assert_status 0 "${run[@]}" -s initial.u=1
    assert_contains stderr 'jumps there'
}

run_tests "$@"
