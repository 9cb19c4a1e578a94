#!/bin/bash
# Scalars are carried, diffused and conserved as their equation says.
. "$(dirname "$0")/harness.sh"

cases=$ROOT/tests/cases
cavity=$ROOT/examples/heated-cavity/cavity.ini
dye=$ROOT/examples/stirred-dye/dye.ini

set_up() {
    aledg-mesh box -n 4,4 -o square.nc
    aledg-mesh box -n 4,4 --periodic x,y -o torus.nc
    aledg-mesh box -n 8,8 --periodic x,y -o fine.nc
    aledg-mesh annulus -n 3,12 --radii 0.25,1 -o tank.nc
}

# solve CASE MESH [SETTING]...: into run.nc, without a word, but that the mesh is too coarse for
# a scalar that the test names as `sharp`.
solve() {
    local settings=("${@:3}")
    assert_status 0 aledg-run -q "$1" "$COMMON/$2.nc" "${settings[@]/#/-s}" -o run.nc --force
    assert_equal "$(sed "/too coarse near .*, where ${sharp:-} is wrong/d" stderr)" ''
}

error_of() { aledg-err run.nc | table_last "error_$1"; }
flux() { aledg-flux run.nc -b "$1" | table_last "$2"; }

# carried_error MESH [SETTING]...: also checks that the constant stays.
carried_error() {
    solve "$cases/carried.ini" "$@"
    assert_below "$(error_of C)" 1e-12
    error_of T
}

assert_order() { assert_that 'abs(log(a / b) / log(2) - c) < 0.25' "$@"; }

test_the_order_in_space_is_one_above_the_degree_on_a_deforming_mesh() {
    local degree
    for degree in 2 3 4; do
        local settings=(space.degree="$degree" time.dt=1/800 time.order=3)
        assert_order "$(carried_error torus "${settings[@]}")" "$(carried_error fine "${settings[@]}")" $((degree + 1))
    done
}

test_the_order_in_time_is_that_of_the_scheme_below_and_beyond_the_courant_limit() {
    local order
    for order in 2 3; do
        assert_order "$(carried_error torus space.degree=9 time.order=$order time.dt=1/1000)" \
            "$(carried_error torus space.degree=9 time.order=$order time.dt=1/2000)" $order
    done
    for order in 1 2 3; do
        local settings=(space.degree=7 time.order="$order" time.scheme=coupled time.convection=linearized)
        assert_order "$(carried_error torus "${settings[@]}" time.dt=1/80)" \
            "$(carried_error torus "${settings[@]}" time.dt=1/160)" $order
    done
}

test_every_scheme_carries_a_scalar_in_3d_on_any_ranks_and_orientation() {
    aledg-mesh box -n 3,3,3 --periodic x,y,z -o cube.nc
    aledg-mesh shuffle cube.nc -o shuffled.nc
    local setting run=(aledg-run -q "$cases/carried.ini" -s space.degree=4 -s time.end=0.1 -s time.dt=0.005
        -s 'exact.w=0.3' -s 'motion.dz=A*sin(2*pi*x0)*t' --force -o run.nc)
    for setting in time.scheme={pressure-correction,coupled} time.substeps=2 time.scheme=dual-splitting; do
        "${run[@]}" cube.nc -s "$setting"
        assert_below "$(error_of T)" 4e-3
        assert_below "$(error_of C)" 1e-12
    done
    local alone
    alone=$(error_of T)
    ranks 3 "${run[@]}" shuffled.nc -s time.scheme=dual-splitting
    assert_close "$(error_of T)" "$alone" 1e-5
}

# De Vahl Davis's cavity. What enters on one side leaves on the other, at any level of T.
test_the_heated_cavity_has_its_nusselt_number() {
    solve "$cavity" square constants.Ra=1e4
    assert_close "$(flux xmin T_flux)" -2.24475 5e-4
    assert_close "$(flux xmax T_flux)" 2.24475 5e-4
    assert_equal "$(flux ymin T_flux) $(flux xmin rate)" '0 0'
    solve "$cavity" square constants.Ra=1e4 'initial.T=301 - x' 'boundary xmin.T=301' 'boundary xmax.T=300'
    assert_close "$(flux xmin T_flux)" -2.24475 5e-4
}

# The rates solve the linearized equations' eigenvalue problem.
test_a_wave_between_plates_grows_at_its_rate() {
    aledg-mesh box -n 4,4 --upper 2*pi/3.117,1 --periodic x -o "$COMMON/layer.nc"
    local pair
    for pair in 1600:-0.731977 2000:1.880144; do
        solve "$cases/benard.ini" layer "constants.Ra=${pair%:*}"
        paste <(aledg-energy run.nc | table_column time) <(aledg-energy run.nc | table_column energy) |
            awk '$1 < 1 { t = $1; e = $2 } END { print log($2 / e) / ($1 - t) / 2 }' >rate
        assert_close "$(cat rate)" "${pair#*:}" 2e-3
    done
}

test_a_heated_pipe_has_a_nusselt_number_of_48_over_11() {
    aledg-mesh box -n 2,2 --lower -1 --upper 1 |
        aledg-mesh map --order 5 -x 'x*sqrt(1 - y^2/2)' -y 'y*sqrt(1 - x^2/2)' |
        aledg-mesh extrude -n 1 -o pipe.nc
    aledg-run -q "$cases/heated-pipe.ini" pipe.nc -o run.nc
    assert_that 'abs(2 / (a - (b + c) / 2) * 11 / 48 - 1) < 5e-4' "$(flux side T)" "$(flux zmin T)" "$(flux zmax T)"
    assert_close "$(flux side area)" 6.283185 1e-4
    assert_close "$(flux zmax rate)" 3.141593 1e-3
    assert_close "$(flux zmin p)" 8 1e-2
}

# Two resistances in series: 1 / diffusivity and 1 / h.
test_a_wall_loses_heat_at_any_transfer_coefficient() {
    local h
    for h in 3 1e6; do
        solve "$cases/cooling-slab.ini" square constants.h=$h constants.T0=300
        assert_close "$(flux xmax T_flux)" "$(awk "BEGIN { print 1 / (0.5 + 1 / $h) }")" 1e-4
        assert_below "$(aledg-log run.nc | table_rows)" 500
    done
}

test_sources_couple_scalars_and_forces_use_them_with_the_velocity() {
    solve "$cases/reaction.ini" torus
    assert_below "$(error_of A)" 5e-3
    assert_below "$(error_of B)" 1e-3
    assert_below "$(error_of u)" 2e-3
    assert_close "$(aledg-probe run.nc --probe here | table_last B)" 0.950213 1e-3
    solve "$cases/reaction.ini" torus time.end=1
    assert_below "$(error_of u)" 1e-6
}

test_a_short_pulse_of_a_source_or_of_a_wall_is_found() {
    local pulse='exp(-((t - 3)/1e-3)^2)/(1e-3*sqrt(pi))' setting
    for setting in "scalar T.source=$pulse" "boundary xmax.T_influx=$pulse"; do
        sed '/^T = T0 + 1/d; /^T_influx/d' "$cases/cooling-slab.ini" >slab.ini
        solve slab.ini square "$setting"
        assert_close "$(flux xmin T)" 1 5e-3
    done
}

test_a_slot_delivers_its_dye_and_an_outflow_lets_it_return() {
    local sharp=c
    solve "$cases/dye-slot.ini" square
    assert_close "$(flux xmin c)" 0.3 1e-4
    assert_close "$(flux xmax c)" 0.3 1e-4
    aledg-mesh shuffle "$COMMON/square.nc" -o "$COMMON/turned.nc"
    solve "$cases/dye-slot.ini" turned 'boundary xmin.u=-1' initial.c=y
    assert_near "$(aledg-probe run.nc -t 3 -p 0.4,0.7 | table_last c)" 0.7 1e-6
}

# A scalar that diffuses quickly ends at the mean of what it was, here 1 + x over the tank.
test_a_closed_deforming_vessel_keeps_its_total() {
    solve "$dye" tank 'initial.dye=1 + x' 'scalar dye.diffusivity=0.5' flow.viscosity=0.05 time.end=8 output.interval=0
    assert_near "$(flux outer dye)" 1 1e-3
}

# A checkpoint holds the mean.
test_a_sharp_blob_keeps_its_total() {
    local sharp=dye
    local end means=()
    for end in 1e-6 0.5; do
        solve "$dye" tank time.end=$end output.interval=0
        means+=("$(ncdump -v sizes_of_scalar_0 run.nc.checkpoint | awk '/^ sizes_of_scalar_0 =/ { print $3 + 0 }')")
    done
    assert_close "${means[1]}" "${means[0]}" 1e-10
}

test_a_sharp_blob_without_diffusion_stays_bounded() {
    local sharp=dye
    solve "$dye" tank time.end=3 output.interval=0 space.degree=3
    aledg-probe run.nc -t 3 --line -0.9,-0.4:0.9,-0.4 | table_column dye | sort -g >values
    assert_that 'a > -0.3 && b < 1.3' "$(head -1 values)" "$(tail -1 values)"
}

# The slowest mode of a slab, at rest, and so with no other limit on the steps.
test_a_scalar_alone_sets_the_steps_in_any_units() {
    local pair level size
    for pair in 0:1 300:1e-2 0:1e-12; do
        level=${pair%:*} size=${pair#*:}
        solve "$cases/cooling-slab.ini" square "boundary xmin.T=$level" constants.h=0 time.end=0.4 \
            "initial.T=$level + $size*sin(pi*x/2)"
        assert_close "$(flux xmin T_flux)" "$(awk "BEGIN { print $size * 0.436402 }")" 5e-3
    done
}

test_the_fluxes_balance_a_source_on_a_coarse_mesh() {
    solve "$cases/cooling-slab.ini" square space.degree=2 constants.h=0 'scalar T.source=6*x^5'
    assert_close "$(flux xmin T_flux)" 1 1e-4
}

test_a_formula_need_not_be_defined_for_zero() {
    aledg-mesh box -n 3,3 --periodic x,y -o "$COMMON/odd.nc"
    solve "$cases/reaction.ini" odd 'scalar A.source=1/A' 'exact.A=sqrt(1 + 2*t)' flow.fx=0 time.end=1
    assert_below "$(error_of A)" 1e-3
}

# Steps beyond the period of its waves would let those grow from round-off.
test_a_layered_fluid_stays_at_rest() {
    solve "$cavity" square flow.viscosity=1e-6 'scalar T.diffusivity=0' flow.fy=T initial.T=y \
        'boundary xmin.T=y' 'boundary xmax.T=y' space.degree=3 time.end=300
    assert_below "$(aledg-energy run.nc | table_column energy | sort -g | tail -1)" 1e-18
}

# The pressure is -10 y, less its mean over the tank.
test_a_moving_wall_passes_nothing_and_feels_the_depth() {
    solve "$cases/cooling-slab.ini" square flow.fy=-10 'motion.dy=t/10' time.end=1
    assert_near "$(flux ymax rate)" 0 1e-12
    assert_close "$(flux ymax p)" -5 1e-4
}

test_scalars_survive_a_resume_and_pass_to_another_run() {
    local steps=(constants.Ra=1e4 time.dt=1e-3 time.scheme=pressure-correction time.order=2) whole
    solve "$cavity" square "${steps[@]}" time.end=0.04
    whole=$(flux xmin T_flux)
    solve "$cavity" square "${steps[@]}" time.end=0.02
    cp run.nc half.nc
    ranks 2 aledg-run -q --resume run.nc -s time.end=0.04
    assert_close "$(flux xmin T_flux)" "$whole" 1e-6
    aledg-run -q "$cavity" "$COMMON/square.nc" -s constants.Ra=1e4 -s time.end=0.04 -s space.degree=6 --from half.nc -o run.nc --force
    assert_close "$(flux xmin T_flux)" "$whole" 1e-2
}

run_tests "$@"
