#!/bin/bash
# Flows on curved and unstructured meshes, against exact solutions and a published benchmark.
. "$(dirname "$0")/harness.sh"

SCHEMES=(dual-splitting pressure-correction coupled)

# import NAME [OPTION]...: makes NAME.nc from NAME.geo.
import() {
    gmsh -3 -v 2 "${@:2}" "$1.geo" -o "$1.msh"
    aledg-mesh gmsh "$1.msh" -o "$1.nc"
}

# assert_order ORDER RUN...: of the velocity, between the last two runs.
assert_order() {
    aledg-err "${@:2}" | tee errors
    assert_that 'a >= b' "$(table_last order_u errors)" "$1"
}

set_up() {
    cat >ring.geo <<'END'
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 2};
Disk(2) = {0, 0, 0, 1};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
inner() = Curve In BoundingBox{-1.1, -1.1, -1, 1.1, 1.1, 1};
outer() = Curve{:};
outer() -= inner();
Physical Curve("inner") = inner();
Physical Curve("outer") = outer();
Physical Surface("fluid") = {3};
Mesh.MeshSizeMin = 1.2;
Mesh.MeshSizeMax = 1.2;
Mesh.SubdivisionAlgorithm = 1;
END
    import ring -order 6
    # The inner of two cylinders, of radii 1 and 2, turns at the rate 1.
    cat >couette.ini <<'END'
[flow]
viscosity = 0.1
density   = 2
[exact]
u = -y*(4/(x^2 + y^2) - 1)/3
v = x*(4/(x^2 + y^2) - 1)/3
p = ((x^2 + y^2)/2 - 4*log(x^2 + y^2) - 8/(x^2 + y^2))/9
[boundary inner]
type = wall
u    = -y
v    = x
[boundary outer]
type = wall
[time]
end = 0.2
dt  = 0.002
END
}

# assert_couette_torque RUN VISCOSITY TOLERANCE: 4 pi mu a^2 b^2 / (b^2 - a^2) on either wall.
assert_couette_torque() {
    local torque
    torque=$(awk -v nu="$2" 'BEGIN { printf "%.12g", 4 * atan2(0, -1) * 2 * nu * 4 / 3 }')
    assert_close "$(aledg-force "$1" -b inner | table_last tz)" "-$torque" "$3"
    assert_close "$(aledg-force "$1" -b outer | table_last tz)" "$torque" "$3"
}

test_the_velocity_has_order_k_on_curved_unstructured_quadrilaterals() {
    aledg-mesh refine "$COMMON/ring.nc" -o fine.nc
    local degree
    for degree in 2 3 4 5; do
        aledg-run -q "$COMMON/couette.ini" "$COMMON/ring.nc" -s space.degree=$degree -o 1.nc
        aledg-run -q "$COMMON/couette.ini" fine.nc -s space.degree=$degree -o 2.nc
        assert_order $degree 1.nc 2.nc
    done
}

test_the_velocity_has_order_k_on_curved_unstructured_hexahedra() {
    cat >block.geo <<'END'
SetFactory("OpenCASCADE");
Box(1) = {-0.5, -0.5, -0.5, 1, 1, 1};
MeshSize{Point{:}} = 2;
Mesh.SubdivisionAlgorithm = 2;
END
    import block
    aledg-mesh map block.nc --order 4 -x 'x + sin(2*y + z)/8' -y 'y + cos(3*x)/6' -z 'z + x*y/2' \
        -o coarse.nc
    aledg-mesh refine coarse.nc -o fine.nc
    local degree options=(-q -s constants.A=0 -s time.end=0.01 -s time.dt=0.001 -s time.order=3)
    for degree in 2 3; do
        aledg-run beltrami coarse.nc "${options[@]}" -s space.degree=$degree -o 1.nc
        aledg-run beltrami fine.nc "${options[@]}" -s space.degree=$degree -o 2.nc
        assert_order $degree 1.nc 2.nc
    done
}

test_the_torque_on_a_turning_wall_is_exact() {
    local scheme
    for scheme in "${SCHEMES[@]}"; do
        aledg-run -q "$COMMON/couette.ini" "$COMMON/ring.nc" -s space.degree=5 \
            -s time.scheme="$scheme" -o run.nc
        assert_couette_torque run.nc 0.1 1e-5
    done
}

test_the_torque_is_the_same_on_a_mesh_that_turns_with_the_wall() {
    aledg-run -q "$COMMON/couette.ini" "$COMMON/ring.nc" -s space.degree=5 -o run.nc \
        -s 'boundary inner.u=0' -s 'boundary inner.v=0' -s 'boundary outer.type=velocity' \
        -s 'motion.dx=x0*cos(t) - y0*sin(t) - x0' -s 'motion.dy=x0*sin(t) + y0*cos(t) - y0'
    assert_couette_torque run.nc 0.1 1e-5
}

# creep SCHEME VISCOSITY DT TOLERANCE: a hundred steps from rest reach the steady flow.
creep() {
    aledg-run -q "$COMMON/couette.ini" "$COMMON/ring.nc" -s space.degree=4 -o run.nc \
        -s initial.u=0 -s initial.v=0 -s initial.p=0 \
        -s time.scheme="$1" -s flow.viscosity="$2" -s time.dt="$3" -s "time.end=100*$3"
    assert_below "$(aledg-err run.nc | table_last error_u)" "$4"
    assert_below "$(aledg-log run.nc | table_last viscous_iterations)" 15
}

test_viscous_flow_is_stable_when_diffusion_crosses_a_cell_in_a_step() {
    local scheme
    for scheme in "${SCHEMES[@]}"; do
        creep "$scheme" 10 0.01 1e-3
        assert_couette_torque run.nc 10 1e-3
    done
}

# Diffusion crosses the whole gap in a thousandth of a step. Only the coupled scheme's steady state
# is free of the step. The error of dual splitting grows with nu dt, so it is merely stable here.
test_the_stokes_limit_takes_large_steps() {
    creep coupled 1000 1 1e-4
    assert_couette_torque run.nc 1000 1e-4
    creep pressure-correction 1000 1 1e-4
    creep dual-splitting 1000 1 0.05
}

# Schaefer and Turek's case 2D-1, with the values of Nabh (1998).
test_the_steady_flow_round_a_cylinder_has_the_published_values() {
    aledg-mesh cylinder | aledg-run -q "$ROOT/examples/cylinder/2d-1.ini" -o run.nc
    aledg-force run.nc -b cylinder >force
    aledg-probe run.nc -p 0.15,0.2 -p 0.25,0.2 >pressure
    assert_that 'abs(500 * a / b - 1) < 1e-4' "$(table_last fx force)" 5.57953523
    assert_that 'abs(500 * a / b - 1) < 5e-3' "$(table_last fy force)" 0.01061895
    assert_that 'abs((a - b) / c - 1) < 1e-3' "$(table_cell p 1 pressure)" \
        "$(table_cell p 2 pressure)" 0.11752017
}

run_tests "$@"
