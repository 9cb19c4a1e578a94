#!/bin/bash
# A closed domain whose flows do not balance is refused, and no other.
. "$(dirname "$0")/harness.sh"
. "$(dirname "$0")/bent.bash"

write_cavity() {
    cat >cavity.ini <<'END'
[flow]
viscosity = 0.05
[boundary ymax]
type  = wall
u     = 1
slide = yes
[boundary xmin]
type = wall
[boundary xmax]
type = wall
[boundary *]
type  = wall
slide = yes
[time]
scheme = dual-splitting
end    = 1
dt     = 0.02
END
}

test_a_lid_hides_no_inlet_and_no_piston() {
    write_cavity
    local cells
    for cells in 3,3 2,2,2; do
        bent_box $cells 1 >mesh.nc
        assert_error 1 'at t = 0 the given velocities do not balance' \
            aledg-run cavity.ini mesh.nc -s 'boundary xmin.u=0.006*y*(1 - y)' -o run.nc
        assert_contains stderr '0.001 per unit of time flows in'
        assert_error 1 '0.003 per unit of time flows out' \
            aledg-run --check cavity.ini mesh.nc -s 'boundary xmax.dx=0.003*t'
    done
}

test_a_later_imbalance_stops_the_run_and_is_seen_by_the_check() {
    write_cavity
    bent_box 3,3 2 >mesh.nc
    local setting
    for setting in 'u=0.01*(t > 0.51)' 'dx=0.01*max(0, t - 0.51)'; do
        assert_error 1 'at t = 0.52 the given' aledg-run --check cavity.ini mesh.nc -s "boundary xmin.$setting"
        assert_error 1 'at t = 0.52 the given' ranks 2 aledg-run cavity.ini mesh.nc -s "boundary xmin.$setting" -o run.nc --force
    done
}

test_a_slow_loss_of_volume_adds_up() {
    write_cavity
    bent_box 3,3 3 >mesh.nc
    local case=(cavity.ini mesh.nc -s time.end=10 -s 'boundary xmin.dx=0.1*sin(2*pi*y0)*sin(6*t) + 0.004*(t - 1 + exp(-t))')
    assert_error 1 '% of its volume has flowed in' aledg-run --check "${case[@]}"
    assert_error 1 '% of its volume has flowed in' aledg-run "${case[@]}" -o run.nc
}

test_a_piston_that_an_outlet_follows_raises_no_alarm_at_long_steps() {
    write_cavity
    bent_box 3,3 4 >mesh.nc
    local case=(cavity.ini mesh.nc -s 'boundary xmin.dx=0.1*(1 - cos(6*t))' -s 'boundary xmax.u=3.6*y*(1 - y)*sin(6*t)'
        -s time.scheme=coupled -s time.convection=linearized -s time.order=1 -s time.dt=0.125 -s time.end=4)
    assert_status 0 aledg-run --check "${case[@]}"
    assert_status 0 aledg-run "${case[@]}" -o run.nc
}

test_walls_that_turn_or_run_along_a_coarse_curve_raise_no_alarm() {
    printf '[flow]\nviscosity = 0.1\n[boundary *]\ntype = wall\n[time]\nend = 1\ndt = 0.1\norder = 1\nscheme = coupled\n' >case.ini
    aledg-mesh annulus -n 2,5 --radii 1,2 | aledg-mesh map --order 2 -x 'x + 0.1*y*y' -o mesh.nc
    local turning=(-s 'body inner.angle=0.3*sin(3*t)' -s 'body inner.centre=0,0')
    assert_status 0 aledg-run --check case.ini mesh.nc "${turning[@]}"
    assert_status 0 aledg-run case.ini mesh.nc "${turning[@]}" -o turning.nc
    aledg-mesh annulus -n 2,5 --radii 1,2 | aledg-mesh map --order 1 -o facets.nc
    assert_status 0 aledg-run case.ini facets.nc -s 'boundary inner.type=wall' \
        -s 'boundary inner.u=-y*exp(x + y)' -s 'boundary inner.v=x*exp(x + y)' -o belt.nc
}

run_tests "$@"
