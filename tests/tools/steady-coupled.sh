#!/bin/bash
# steady = yes, with scalars and bodies.
. "$(dirname "$0")/harness.sh"

set_up() {
    aledg-mesh box -n 3,3 -o square.nc
    aledg-mesh annulus -n 2,8 --radii 1,2 -o ring.nc
    printf '%s\n' '[flow]' 'viscosity = 0.05' '[scalar T]' 'diffusivity = 0.05' '[boundary ymax]' \
        'type = wall' 'u = 1' '[boundary *]' 'type = wall' '[time]' 'steady = yes' >lid.ini
    printf '%s\n' '[flow]' 'viscosity = 1' '[body inner]' '[boundary outer]' 'type = wall' \
        '[space]' 'degree = 5' '[time]' 'steady = yes' >ring.ini
}

probe() { aledg-probe "$2" --point "${3:-0.3,0.6}" | table_last "$1"; }

# De Vahl Davis's cavity; the value is that of Hortmann and others.
test_the_heated_cavity_has_its_nusselt_number() {
    local heated=("$ROOT/examples/heated-cavity/cavity.ini" -s time.steady=yes -s constants.Ra=1e4)
    aledg-mesh box -n 4,4 -o box.nc
    ranks 2 aledg-run -q "${heated[@]}" box.nc -s initial.T=0 -o run.nc
    assert_close "$(aledg-flux run.nc -b xmax | table_last T_flux)" 2.24475 5e-4
}

# With u = 1, T = exp(l x) for kappa l^2 - l - 1 = 0, and B takes up what T loses.
test_a_reaction_in_a_stream_in_2d_and_3d() {
    printf '%s\n' '[constants]' 'l = (1 - sqrt(3))' '[flow]' 'viscosity = 1' '[scalar T]' \
        'diffusivity = 0.5' 'source = -T' '[scalar B]' 'diffusivity = 0.5' 'source = T' '[exact]' 'u = 1' \
        'T = exp(l*x)' 'B = 300 - exp(l*x)' '[initial]' 'u = 0' 'T = 0' 'B = 0' '[boundary xmin]' \
        'type = velocity' 'values = exact' '[boundary xmax]' 'type = outflow' 'T_influx = 0.5*l*T' \
        'B_influx = -0.5*l*T' '[boundary *]' 'type = slip' '[time]' 'steady = yes' >stream.ini
    for cells in 3,1 3,1,1; do
        aledg-mesh box -n $cells | aledg-run -q stream.ini -o run.nc
        assert_below "$(aledg-err run.nc | table_last error_T)" 1e-5
        assert_below "$(aledg-err run.nc | table_last error_B)" 1e-7
    done
}

test_a_closed_vessel_keeps_its_total() {
    local lid=("$COMMON/lid.ini" "$COMMON/square.nc")
    aledg-run -q "${lid[@]}" -s 'initial.T=7 + 2*x' -o run.nc
    assert_close "$(probe T run.nc)" 8 1e-7
    assert_error 1 'the mean of T changes by 2 per' aledg-run -q "${lid[@]}" -s 'scalar T.source=2' -o r.nc
    assert_error 1 'depends on its past' aledg-run -q "${lid[@]}" -s initial.T=1 -o r.nc --force \
        -s 'scalar T.source=B - T' -s 'scalar B.diffusivity=1' -s 'scalar B.source=T - B'
    aledg-run -q "${lid[@]}" -s 'scalar T.source=9 - T^2' -s initial.T=1 -o root.nc
    assert_close "$(probe T root.nc)" 3 1e-7
}

test_a_stirred_scalar_is_where_a_long_march_ends() {
    local lid=("$COMMON/lid.ini" "$COMMON/square.nc" -s 'boundary ymax.T=x' -s 'flow.fy=T - u')
    aledg-run -q "${lid[@]}" -o steady.nc
    aledg-run -q "${lid[@]}" -s time.steady=no -s time.end=120 -s time.dt=0.4 -s time.scheme=coupled \
        -s time.convection=linearized -o march.nc 2>warnings
    assert_close "$(probe T steady.nc)" "$(probe T march.nc)" 1e-6
    assert_close "$(probe v steady.nc)" "$(probe v march.nc)" 1e-6
}

# Couette's torque on the inner cylinder is -4 pi mu omega a^2 b^2 / (b^2 - a^2).
test_a_round_body_spins_as_prescribed_or_as_its_torque_drives() {
    local ring=("$COMMON/ring.ini" "$COMMON/ring.nc") factor=16.7551608
    aledg-run -q "${ring[@]}" -s 'body inner.angle=1e-6*t' -o turned.nc
    assert_close "$(aledg-force turned.nc -b inner | table_last tz)" -${factor}e-6 1e-3
    aledg-run -q "${ring[@]}" -s 'body inner.free=angle' -s 'body inner.inertia=1' \
        -s "body inner.torque=2*$factor" -o free.nc
    assert_close "$(aledg-force free.nc -b inner | table_last omega)" 2 1e-3
}

test_a_body_on_a_spring_comes_to_rest_where_a_march_does() {
    local ring=("$COMMON/ring.ini" "$COMMON/ring.nc" -s space.degree=3 -s 'boundary outer.u=-y'
        -s 'boundary outer.v=x' -s 'body inner.free=x y' -s 'body inner.mass=1'
        -s 'body inner.fx=100 - 500*dx' -s 'body inner.fy=-500*dy')
    ranks 2 aledg-run -q "${ring[@]}" -o steady.nc
    aledg-run -q "${ring[@]}" -s time.steady=no -s time.end=8 -s time.dt=0.2 -s time.scheme=coupled \
        -s time.convection=linearized -o march.nc 2>warnings
    for column in dx dy; do
        assert_close "$(aledg-force steady.nc -b inner | table_last $column)" \
            "$(aledg-force march.nc -b inner | table_last $column)" 1e-5
    done
}

test_a_body_that_does_not_rest_is_told() {
    local ring=("$COMMON/ring.ini" "$COMMON/ring.nc" -s space.degree=2 -s 'body inner.free=x'
        -s 'body inner.mass=1' -o run.nc --force)
    assert_error 1 'does not come to rest' aledg-run -q "${ring[@]}" -s 'body inner.fx=1'
    assert_status 0 aledg-run -q "${ring[@]}" -s 'body inner.fx=dx'
    assert_contains stderr 'it would not stay here'
}

# Its growth rate at Ra 2000 is 1.880144, and below Ra 1708 it is stable.
test_conduction_from_below_is_found_and_told_to_be_unstable() {
    local layer=("$ROOT/tests/cases/benard.ini" layer.nc -s time.steady=yes -o run.nc)
    aledg-mesh box -n 2,2 --upper 2*pi/3.117,1 --periodic x -o layer.nc
    assert_status 0 aledg-run -q "${layer[@]}"
    assert_contains stderr 'unstable: a disturbance doubles in about 0.37 units of time. The'
    assert_status 0 aledg-run -q "${layer[@]}" -s constants.Ra=1690
    assert_lacks stderr unstable
}

# The floor and the ceiling of that layer also rise together, at a Reynolds number of 0.2 or so.
test_one_warning_does_not_hide_another() {
    aledg-mesh box -n 2,2 --upper 2*pi/3.117,1 --periodic x -o layer.nc
    assert_status 0 aledg-run -q "$ROOT/tests/cases/benard.ini" layer.nc -s time.steady=yes -s time.end=0 \
        -s space.degree=3 -s 'boundary ymin.dy=0.15*t' -s 'boundary ymax.dy=0.15*t' -o run.nc
    assert_equal "$(grep -c 'warning: this wall moves into the fluid' stderr)" 2
    assert_contains stderr 'warning: this steady state is unstable'
}

run_tests "$@"
