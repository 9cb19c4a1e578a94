#!/bin/bash
# The pressure's level and a uniform force leave the velocity alone, and show in all that is reported.
. "$(dirname "$0")/harness.sh"
. "$(dirname "$0")/bent.bash"

# A stream over a wall that bulges, between an inlet and an outlet at the level P.
write_duct() {
    cat >duct.ini <<'END'
[constants]
P = 0
g = 0
[flow]
viscosity = 0.05
fy = -g*(1 + t)
[boundary xmin]
type = velocity
u    = 6*y*(1 - y)*min(10*t, 1)
[boundary xmax]
type = outflow
p    = P*(2 + sin(9*t)) - g*(1 + t)*y
[boundary ymin]
type = wall
dy   = 0.1*sin(pi*x0)^2*sin(5*t)
[boundary *]
type = wall
[probe middle]
point = 0.6, 0.7
[time]
end = 0.1
dt  = 0.01
END
}

final_energy() { aledg-energy "$1" | table_last energy; }

test_a_level_and_gravity_leave_the_flow_in_a_moving_duct_alone() {
    write_duct
    local cells scheme
    for cells in 3,3 2,2,2; do
        bent_box $cells 1 >mesh.nc
        for scheme in "${SCHEMES[@]}"; do
            local case=(-q duct.ini mesh.nc -s time.scheme="$scheme" --force)
            [[ $cells == *,*,* ]] && case+=(-s 'probe middle.point=0.6,0.7,0.4')
            aledg-run "${case[@]}" -o plain.nc
            aledg-run "${case[@]}" -s constants.P=1e10 -o high.nc
            aledg-run "${case[@]}" -s constants.P=1e5 -s constants.g=1e4 -o heavy.nc
            assert_close "$(final_energy high.nc)" "$(final_energy plain.nc)" 1e-11
            assert_close "$(final_energy heavy.nc)" "$(final_energy plain.nc)" 1e-11
            assert_that 'abs(a - b - 1e5*(2 + sin(0.9)) + 1.1e4*0.7) < 1e-6' \
                "$(aledg-probe heavy.nc --probe middle | table_last p)" \
                "$(aledg-probe plain.nc --probe middle | table_last p)"
        done
    done
}

test_a_resumed_run_and_one_that_takes_over_keep_the_reference() {
    write_duct
    bent_box 3,3 2 >mesh.nc
    local case=(-q duct.ini mesh.nc -s time.scheme=pressure-correction -s solver.tolerance=1e-8) name
    local heavy=(-s constants.P=1e5 -s constants.g=1e3)
    aledg-run "${case[@]}" "${heavy[@]}" -o whole.nc
    aledg-run "${case[@]}" "${heavy[@]}" -s time.end=0.05 -o heavy.nc
    aledg-run "${case[@]}" -s time.end=0.05 -o plain.nc
    aledg-run "${case[@]}" "${heavy[@]}" --from heavy.nc -o heavy-next.nc
    aledg-run "${case[@]}" --from plain.nc -o plain-next.nc
    assert_close "$(final_energy heavy-next.nc)" "$(final_energy plain-next.nc)" 1e-9
    ranks 2 aledg-run -q --resume heavy.nc -s time.end=0.1
    assert_close "$(final_energy heavy.nc)" "$(final_energy whole.nc)" 1e-8
    for name in fx fy; do
        assert_close "$(aledg-force heavy.nc -b ymin | table_last $name)" \
            "$(aledg-force whole.nc -b ymin | table_last $name)" 1e-6
    done
}

test_water_rests_in_a_curved_vessel_and_presses_on_it_with_its_weight() {
    printf '[flow]\nviscosity = 1e-6\ndensity = 1000\nfx = 2\nfy = -9.81\n' >case.ini
    printf '[boundary *]\ntype = wall\n[time]\nend = 1\ndt = 0.25\n' >>case.ini
    local cells scheme
    for cells in 3,3 2,2,2; do
        bent_box $cells 3 >mesh.nc
        for scheme in "${SCHEMES[@]}"; do
            aledg-run -q case.ini mesh.nc -s time.scheme="$scheme" -o run.nc --force
            assert_equal "$(final_energy run.nc)" 0
            # The mean pressure is 0, so it is 9.81 / 2 on the floor.
            assert_close "$(aledg-force run.nc -b ymin | table_last fy)" -4905 1e-9
            assert_close "$(aledg-force run.nc -b xmax | table_last fx)" 1000 1e-9
        done
    done
}

test_a_body_as_dense_as_the_fluid_floats_at_any_level() {
    cat >case.ini <<'END'
[flow]
viscosity = 0.01
fy = -10
[body inner]
centre  = 0, 0
free    = x, y, angle
mass    = pi/4
inertia = 0.1
fy      = -10*pi/4
[boundary outer]
type = outflow
p    = 1e10 - 10*y
[space]
degree = 5
[time]
end = 0.2
dt  = 0.05
END
    aledg-mesh annulus -n 2,8 --radii 0.5,2 | aledg-run -q case.ini -o run.nc
    assert_close "$(aledg-force run.nc -b inner | table_last fy)" 7.85398163397 1e-7
    assert_below "$(final_energy run.nc)" 1e-12
}

test_fluid_falls_freely_through_a_pipe_that_is_open_at_both_ends() {
    cat >case.ini <<'END'
[flow]
viscosity = 0.01
fx = 10
[exact]
u = 10*t
p = 7
[boundary ends]
where = abs(nx) > 0.5
type  = traction
p     = 7
[boundary *]
type = slip
[time]
end = 0.05
dt  = 0.01
END
    bent_box 2,2,2 4 | aledg-run -q case.ini | aledg-err >errors
    assert_below "$(table_last error_u errors)" 1e-6
    assert_below "$(table_last error_p errors)" 1e-6
}

run_tests "$@"
