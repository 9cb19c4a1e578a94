#!/bin/bash
# Outlets with a resistance or a Windkessel.
. "$(dirname "$0")/harness.sh"

WINDKESSEL=$ROOT/tests/cases/windkessel.ini TWO=$ROOT/tests/cases/two-outlets.ini

duct() { aledg-mesh box -n 6,2 --lower -2,0 --upper 4,1; }

last() { aledg-flux run.nc -b "$2" | table_last "$1"; }

# assert_shares UNIT_OF_RATE: the rate of 1 + sin(2) / 2 leaves in the ratio of 3 to 1, less what the
# duct's own resistance changes of that.
assert_shares() {
    assert_close "$(last rate xmin)" "1.090987$1" 1e-4
    assert_close "$(last rate xmax)" "0.363662$1" 2e-4
}

# The pressure is the rate times R + D / (1 + i w C D).
test_a_windkessel_has_its_impedance() {
    aledg-mesh box -n 2,2 >mesh.nc
    local w
    for w in 5 50 200; do
        aledg-run -q "$WINDKESSEL" mesh.nc -s constants.w0=$w -o run.nc
        assert_below "$(aledg-flux run.nc -b xmax | awk -v w=$w '
            BEGIN { k = w * 1212 * 1.5e-5; re = 121 + 1212 / (1 + k^2); im = -1212 * k / (1 + k^2) }
            NR > 1 && $1 > 0.3 { e = ($4 - re * sin(w * $1) - im * cos(w * $1))^2; if (e > most) most = e }
            END { print most ? sqrt(most / (re^2 + im^2)) : 1 }')" 2e-3
    done
}

# The flow is steady at once, while the capacitance fills as 1 - exp(-t / (C D)). A run that starts
# from another finds it as full as it was.
test_a_windkessel_fills_under_a_steady_flow() {
    local settings=(-s 'boundary xmin.rate=1' -s 'boundary xmax.capacitance=1/1212' -s 'boundary xmax.p=1e5')
    aledg-mesh box -n 2,2 >mesh.nc
    aledg-run -q "$WINDKESSEL" mesh.nc "${settings[@]}" -s time.end=1 -o run.nc
    assert_near "$(last p xmax)" 100887.13 1
    mv run.nc first.nc
    aledg-run -q "$WINDKESSEL" mesh.nc "${settings[@]}" -s time.end=2 --from first.nc -o run.nc
    assert_near "$(last p xmax)" 101168.97 1
}

test_high_resistances_share_the_flow_in_few_steps() {
    duct >mesh.nc
    aledg-run -q "$TWO" mesh.nc -s constants.R=0 -o plain.nc
    local setting
    for setting in steady=yes scheme={pressure-correction,coupled,auto}; do
        aledg-run -q "$TWO" mesh.nc -s "time.$setting" -o run.nc
        assert_shares ''
        assert_close "$(last p xmin)" 39275.5 1e-4
    done
    assert_that 'a <= 2 * b' "$(aledg-log run.nc | table_rows)" "$(aledg-log plain.nc | table_rows)"
}

test_units_level_motion_ranks_and_a_resume_do_not_matter() {
    duct | aledg-mesh map -x '1e-3*x' -y '1e-3*y' >mesh.nc
    ranks 2 aledg-run -q "$TWO" mesh.nc -s constants.L=1e-3 -s constants.T=100 -s constants.P=1e-3 \
        -s 'motion.dx=0.1*L*(y0/L)*(1 - y0/L)*sin(3*t/T)' -s time.end=50 -o run.nc
    aledg-run -q --resume run.nc -s time.end=100
    assert_shares e-8
    assert_near "$(last p xmin)" 1.00392755e-3 1e-9
}

# Poiseuille's flow has the resistance 12 nu length / width^3 = 3, and the outlet adds 7.
test_a_pressure_drives_the_flow_through_a_resistance() {
    printf '%s\n' '[flow]' 'viscosity = 0.125' '[boundary xmin]' 'type = outflow' 'p = 1' \
        '[boundary xmax]' 'type = outflow' 'resistance = 7' '[boundary *]' 'type = wall' '[time]' 'end = 10' >case.ini
    aledg-mesh box -n 2,2 --upper 2,1 >mesh.nc
    local steady
    for steady in no yes; do
        aledg-run -q case.ini mesh.nc -s time.steady=$steady -o run.nc
        assert_close "$(last rate xmax)" 0.1 1e-5
    done
}

# A pressure of 1 meets fluid with the inertia 6 between slip walls. Against a resistance of 6 its rate is
# (1 - exp(-t)) / 6, and a capacitance of 1/6 rings with a pressure of 1 - cos(t). Nothing else sets a time.
test_the_steps_follow_the_outlets_own_times() {
    printf '%s\n' '[flow]' 'viscosity = 1e-9' '[boundary xmin]' 'type = outflow' 'p = 1e-6' '[boundary xmax]' \
        'type = outflow' '[boundary *]' 'type = slip' '[time]' 'end = 2' >case.ini
    duct >mesh.nc
    aledg-run -q case.ini mesh.nc -s 'boundary xmax.resistance=6' -o run.nc
    assert_close "$(last rate xmax)" 0.144111e-6 1e-3
    aledg-run -q case.ini mesh.nc -s 'boundary xmax.capacitance=1/6' -s 'boundary xmax.distal_resistance=1e9' \
        -s time.end=8 -o run.nc
    assert_near "$(last p xmax)" 1.145500e-6 5e-9
}

test_a_reservoir_drains_behind_a_still_fluid() {
    printf '%s\n' '[flow]' 'viscosity = 0.1' '[initial]' 'p = 1000' '[boundary xmax]' 'type = outflow' \
        'capacitance = 0.1' 'distal_resistance = 10' '[boundary *]' 'type = wall' '[time]' 'end = 2' >case.ini
    duct >mesh.nc
    assert_status 0 aledg-run -q case.ini mesh.nc -o run.nc
    assert_equal "$(cat stderr)" ''
    assert_close "$(last p xmax)" 135.335 2e-3
    assert_below "$(aledg-log run.nc | table_rows)" 100
}

# Between slip walls the weight of the duct's length of 6 rests on the outlets.
test_resistances_alone_hold_a_steady_flow() {
    printf '%s\n' '[flow]' 'viscosity = 0.1' 'fx = 10' '[boundary xmin]' 'type = outflow' 'resistance = 2' \
        '[boundary xmax]' 'type = outflow' 'resistance = 3' '[boundary *]' 'type = slip' '[time]' 'steady = yes' >case.ini
    duct | aledg-run -q case.ini -o run.nc
    assert_close "$(last rate xmax)" 12 1e-5
}

# The jet turns round, and the outlets feed it. No speed needs to exceed the jet's own 0.75 by far.
test_flow_that_comes_back_stays_stable() {
    duct | aledg-run -q "$TWO" -s 'boundary jet.rate=sin(t)' -s flow.viscosity=1e-3 -s time.end=4.5*pi \
        -s constants.R=100 -s 'boundary xmax.capacitance=0.01' -s 'boundary xmax.distal_resistance=100' -o run.nc
    assert_below "$(aledg-energy run.nc | cut -f 2 | sort -g | tail -n 1)" 0.75
}

test_a_capacitance_needs_a_drain() {
    duct >mesh.nc
    assert_error 1 "a capacitance has no effect without a 'distal_resistance'" \
        aledg-run "$TWO" mesh.nc -s 'boundary xmax.capacitance=1' -o run.nc
    assert_error 1 "a boundary of type inflow takes no 'resistance'" \
        aledg-run "$TWO" mesh.nc -s 'boundary jet.resistance=1' -o run.nc
}

run_tests "$@"
