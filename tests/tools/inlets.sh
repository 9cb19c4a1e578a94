#!/bin/bash
# An inlet delivers the integral of its formula, whatever jumps that has.
. "$(dirname "$0")/harness.sh"
. "$(dirname "$0")/bent.bash"

write_duct() {
    cat >duct.ini <<'END'
[flow]
viscosity = 0.05
[boundary xmin]
type = velocity
[boundary xmax]
type = outflow
[boundary *]
type = wall
[time]
end = 0.1
dt  = 0.01
END
}

# flow_rate RUN DIMENSION: through the section x = 2.5, by the midpoint rule.
flow_rate() {
    local lines=() i
    if (($2 == 2)); then
        lines=(-n 400 -l '2.5,0.00125:2.5,0.99875')
    else
        for ((i = 0; i < 80; i++)); do
            lines+=(-n 80 -l "2.5,0.00625,($i+0.5)/80:2.5,0.99375,($i+0.5)/80")
        done
    fi
    aledg-probe "$1" -t 0.1 "${lines[@]}" | table_column u | awk '{ s += $1 } END { printf "%.10g", s / NR }'
}

# assert_delivers DIMENSION FORMULA RATE [OPTION]...: so soon after the start the splitting schemes
# err by about 1e-3, for a smooth profile too.
assert_delivers() {
    local scheme
    local -A tolerance=([dual-splitting]=3e-3 [pressure-correction]=3e-3 [coupled]=5e-4)
    for scheme in "${SCHEMES[@]}"; do
        aledg-run -q duct.ini mesh.nc -s time.scheme="$scheme" -s "boundary xmin.u=$2" "${@:4}" -o run.nc --force
        assert_close "$(flow_rate run.nc "$1")" "$3" "${tolerance[$scheme]}"
    done
}

test_slots_plugs_and_steep_profiles_in_2d() {
    write_duct
    bent_box 6,4 1 | aledg-mesh map -x '3*x' -o mesh.nc
    assert_delivers 2 '(abs(y - 0.5) <= 0.25)*min(1, 20*t)' 0.5
    assert_delivers 2 'y > 0 && y < 1 ? min(1, 20*t) : 0' 1
    assert_delivers 2 '(abs(y - 0.43) < 0.01)*10*t' 0.02
    assert_delivers 2 'abs(1 - abs(2*y - 1))^(1/7)' 0.875
    assert_delivers 2 '(y > 0.3)*(y < 0.4 + t/10)' 0.11 -s flow.viscosity=0.01
}

test_seeded_slots_on_a_moving_mesh() {
    write_duct
    local seed from
    for seed in 1 2; do
        bent_box 6,4 $seed | aledg-mesh map -x '3*x' >mesh.nc
        RANDOM=$seed
        from=0.$((RANDOM % 500 + 100))
        assert_delivers 2 "step(y - $from)*step($from + 0.3 - y)" 0.3 \
            -s 'motion.dy=0.05*sin(pi*y0)*sin(10*t)*(x0 < 1)*(1 - x0)'
    done
    aledg-run -q duct.ini mesh.nc -s time.scheme=dual-splitting -s time.substeps=1 \
        -s 'boundary xmin.u=(abs(y - 0.4) < 0.07)*10*t' -o substeps.nc
    assert_close "$(flow_rate substeps.nc 2)" 0.14 3e-3
}

test_a_round_jet_and_a_plug_in_3d() {
    write_duct
    bent_box 3,2,2 3 | aledg-mesh map -x '3*x' -o mesh.nc
    assert_delivers 3 '((y - 0.45)^2 + (z - 0.6)^2 < 0.04)*min(1, 20*t)' 0.125663706
    assert_delivers 3 'y*z*(1 - y)*(1 - z) > 0' 1
}

test_a_lid_that_is_cut_off_at_the_corners_is_the_whole_lid() {
    printf '[flow]\nviscosity = 0.05\n[boundary *]\ntype = wall\n[time]\nend = 0.1\ndt = 0.01\n' >case.ini
    local cells scheme lid
    for cells in 3,3 2,2,2; do
        bent_box $cells 4 >mesh.nc
        for scheme in "${SCHEMES[@]}"; do
            lid=(-q case.ini mesh.nc -s time.scheme="$scheme" -s 'boundary ymax.type=wall')
            assert_close "$(aledg-run "${lid[@]}" -s 'boundary ymax.u=x > 0 && x < 1' | aledg-energy | table_last energy)" \
                "$(aledg-run "${lid[@]}" -s 'boundary ymax.u=1' | aledg-energy | table_last energy)" 1e-6
        done
    done
}

run_tests "$@"
