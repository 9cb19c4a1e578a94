#!/bin/bash
# [initial] noise.
. "$(dirname "$0")/harness.sh"

set_up() {
    printf '%s\n' '[flow]' viscosity=0.01 '[initial]' noise=0.1 '[space]' degree=6 '[time]' end=1e-6 \
        dt=1e-6 >open.ini
    printf '%s\n' '[boundary *]' type=wall | cat open.ini - >walls.ini
}

first_energy() { aledg-energy "$1" | table_cell energy 1; }

# velocities RUN LINE: of the first frame.
velocities() { aledg-probe "$1" -t 0 --line "$2" -n 9 | cut -f 5-7 | sed 1d; }

# gap FILE FILE: the largest distance between their rows' vectors.
gap() {
    paste "$1" "$2" | awk '{ d = sqrt(($1 - $4)^2 + ($2 - $5)^2 + ($3 - $6)^2); if (!(d <= most)) most = d }
        END { print most + 0 }'
}

# A step takes out whatever has a divergence, or crosses a face unevenly, and its energy with it.
is_solenoidal() { assert_close "$(aledg-energy "$1" | table_last energy)" "$(first_energy "$1")" "$2"; }

test_it_is_a_part_of_the_speed_in_any_units() {
    aledg-mesh box -n 4,4 --periodic x,y | aledg-run -q "$COMMON/open.ini" -s initial.u=3 -s flow.viscosity=0 -o run.nc
    assert_close "$(first_energy run.nc)" 4.545 1e-5
    aledg-mesh box -n 4,4 --periodic x,y --upper 1e-3 | aledg-run -q "$COMMON/open.ini" -s initial.u=3e-4 -o small.nc
    velocities run.nc 0.1,0.2:0.9,0.7 >large
    velocities small.nc 1e-4,2e-4:9e-4,7e-4 | awk '{ printf "%.15g %.15g 0\n", 1e4 * $1, 1e4 * $2 }' >small
    assert_below "$(gap large small)" 1e-9
}

test_at_rest_it_is_a_part_of_what_drives_the_flow() {
    aledg-mesh box -n 3,3 --periodic x -o mesh.nc
    aledg-run -q "$COMMON/walls.ini" mesh.nc -s flow.bulk_u=4 -o bulk.nc
    assert_close "$(first_energy bulk.nc)" 0.08 1e-9
    aledg-run -q "$COMMON/walls.ini" mesh.nc -s 'boundary ymax.type=velocity' -s 'boundary ymax.u=2' -o lid.nc
    assert_close "$(first_energy lid.nc)" 0.02 1e-9
}

test_a_channel_keeps_its_walls_and_periods_whatever_the_ranks_and_the_cells_order() {
    aledg-mesh box -n 3,3,3 --upper 3,2,2 --periodic x,z -o mesh.nc
    aledg-run -q "$COMMON/walls.ini" mesh.nc -s space.degree=9 -o run.nc
    assert_close "$(first_energy run.nc)" 0.005 1e-9
    is_solenoidal run.nc 1e-4
    velocities run.nc 0.1,0,0.1:2.9,0,1.9 >wall
    assert_below "$(gap wall /dev/null)" 3e-3
    velocities run.nc 0,0.1,0.1:0,1.9,1.9 >left
    velocities run.nc 3,0.1,0.1:3,1.9,1.9 >right
    assert_below "$(gap left right)" 3e-3
    assert_below 0.05 "$(gap left /dev/null)"
    aledg-mesh shuffle mesh.nc -o shuffled.nc
    ranks 2 aledg-run -q "$COMMON/walls.ini" shuffled.nc -s space.degree=9 -o other.nc
    velocities run.nc 0.1,0.1,0.1:2.8,1.8,1.7 >one
    velocities other.nc 0.1,0.1,0.1:2.8,1.8,1.7 >two
    assert_below "$(gap one two)" 1e-10
}

test_a_curved_mesh_and_a_finer_one_get_the_same() {
    for cells in 3,24 6,36; do
        aledg-mesh annulus -n "$cells" --radii 1,2 | aledg-run -q "$COMMON/walls.ini" -o run.nc
        is_solenoidal run.nc 1e-4
        velocities run.nc 1.1,0.1:0.9,1.6 >"$cells"
    done
    assert_below "$(gap 3,24 6,36)" 1e-3
}

# The periodic faces are a quarter turn apart.
test_it_turns_with_a_sector() {
    aledg-mesh box -n 3,4,2 --lower 1,0,0 --upper 2,pi/2,1 --periodic y,z |
        aledg-mesh map --order 6 -x 'x*cos(y)' -y 'x*sin(y)' |
        aledg-run -q "$COMMON/walls.ini" -s space.degree=9 -o run.nc
    velocities run.nc 1.1,0,0.1:1.9,0,0.9 | awk '{ print -$2, $1, $3 }' >turned
    velocities run.nc 0,1.1,0.1:0,1.9,0.9 >far
    assert_below "$(gap turned far)" 3e-3
    assert_below 0.1 "$(gap far /dev/null)"
}

# The laminar flow needs a force of 3 times the viscosity.
test_it_trips_a_small_channel_whose_steps_then_stay_as_long() {
    printf '%s\n' '[flow]' viscosity=1/1500 bulk_u=1 '[initial]' 'u=1.125*(1 - y^8)' noise=0.2 '[boundary *]' \
        type=wall '[space]' degree=4 '[time]' end=120 accuracy=3e-3 '[mean]' start=80 >case.ini
    aledg-mesh box -n 2,4,2 --lower 0,-1,0 --upper 3.5,1,1.6 --periodic x,z |
        aledg-mesh map -y 'tanh(1.6*y)/tanh(1.6)' | aledg-run -q case.ini -o run.nc
    assert_below 0.003 "$(aledg-mean run.nc | aledg-log | table_last bulk_fx)"
    assert_below "$(aledg-log run.nc | awk 'NR > 1 { early += $2 > 20 && $2 <= 60; late += $2 > 80 }
        END { print late / early }')" 1.35
}

run_tests "$@"
