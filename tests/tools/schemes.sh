#!/bin/bash
# The pressure-correction and coupled schemes, and the variants of all three.
. "$(dirname "$0")/harness.sh"

set_up() {
    aledg-mesh box -n 4,4 --lower -0.5 --upper 0.5 -o vortex.nc
    aledg-mesh box -n 4,4,4 --lower -1 --upper 1 -o beltrami.nc
    cp vortex.nc free-stream-2d.nc
    aledg-mesh box -n 3,3,3 --lower -0.5 --upper 0.5 -o free-stream-3d.nc
}

# run CASE SETTING...: the bundled case on its mesh. A key without a section belongs to [time].
run() {
    local setting options=()
    for setting in "${@:2}"; do
        [[ ${setting%%=*} == *.* ]] || setting=time.$setting
        options+=(-s "$setting")
    done
    ${RANKS:+ranks "$RANKS"} aledg-run "$1" "$COMMON/$1.nc" "${options[@]}"
}

# solve CASE SETTING...: leaves the run in run.nc, and its errors in $error_u and $error_p.
solve() {
    echo "$*" >&2
    run "$@" >run.nc
    aledg-err run.nc >errors
    error_u=$(table_last error_u errors)
    error_p=$(table_last error_p errors)
}

errors_are() {
    assert_close "$error_u" "$1" "$3"
    assert_close "$error_p" "$2" "$3"
}

errors_are_below() {
    assert_below "$error_u" "$1"
    assert_below "$error_p" "$2"
}

# ---- Errors that ExaDG gives at commit 154358d20 ----

# like_exadg ERROR_U ERROR_P CASE SETTING...
like_exadg() {
    solve "${@:3}"
    errors_are "$1" "$2" 0.01
}

test_pressure_correction_has_the_errors_of_exadg() {
    local coarse=(vortex scheme=pressure-correction dt=0.02)
    local fine=(vortex scheme=pressure-correction dt=0.0125 space.degree=8)
    like_exadg 4.72358e-03 3.37807e-02 "${coarse[@]}"
    like_exadg 4.45748e-03 3.36098e-02 "${coarse[@]}" convection=implicit
    like_exadg 2.45997e-02 9.22098e-02 "${fine[@]}" order=1
    like_exadg 5.60681e-04 1.72836e-03 "${fine[@]}" order=2
    like_exadg 4.95901e-02 1.34159e-01 "${fine[@]}" order=1 convection=implicit
    like_exadg 9.87842e-04 2.83818e-03 "${fine[@]}" order=2 convection=implicit
    like_exadg 5.84727e-04 3.33157e-03 beltrami scheme=pressure-correction dt=0.005 convection=implicit
}

test_the_coupled_scheme_has_the_errors_of_exadg() {
    local coarse=(vortex scheme=coupled dt=0.02) fine=(vortex scheme=coupled dt=0.0125 space.degree=8)
    like_exadg 2.80640e-03 3.30856e-02 "${coarse[@]}"
    like_exadg 2.78505e-03 3.29801e-02 "${coarse[@]}" penalty_step=after
    like_exadg 2.47112e-03 3.28482e-02 "${coarse[@]}" convection=implicit
    like_exadg 1.23309e-02 4.08327e-02 "${fine[@]}" order=1
    like_exadg 4.65751e-04 9.22449e-04 "${fine[@]}" order=2
    like_exadg 1.76647e-05 2.14260e-05 "${fine[@]}" order=3
    like_exadg 4.44723e-03 1.52691e-02 "${fine[@]}" order=1 convection=implicit
    like_exadg 5.78682e-05 1.13623e-04 "${fine[@]}" order=2 convection=implicit
    like_exadg 7.32680e-07 6.15224e-06 "${fine[@]}" order=3 convection=implicit
    like_exadg 5.24589e-04 3.25313e-03 beltrami scheme=coupled dt=0.005
}

# ---- Orders in time ----

# has_order ORDER LARGE_STEP HALF_OF_IT SETTING...: of the vortex's velocity, within 0.25.
has_order() {
    local flow=(vortex space.degree=8 end=0.5 dt_max=1 "${@:4}")
    echo "$*" >&2
    run "${flow[@]}" "$2" >large.nc
    run "${flow[@]}" "$3" >small.nc
    assert_near "$(aledg-err large.nc small.nc | table_last order_u)" "$1" 0.25
}

# has_orders 'ORDER...' LARGE_STEP HALF_OF_IT SETTING...
has_orders() {
    for order in $1; do has_order "$order" "${@:2}" "order=$order"; done
}

test_orders_with_constant_steps() {
    has_orders '1 2' dt=1/60 dt=1/120 scheme=pressure-correction
    has_orders '1 2 3' dt=1/60 dt=1/120 scheme=coupled
}

test_orders_with_adaptive_steps() {
    has_orders '1 2 3' cfl=1.2 cfl=0.6 scheme=dual-splitting
    has_orders '1 2' cfl=1.2 cfl=0.6 scheme=pressure-correction
    has_orders '1 2 3' cfl=1.2 cfl=0.6 scheme=coupled
    has_orders 3 cfl=5 cfl=2.5 scheme=coupled convection=implicit
}

test_linearized_convection_has_order_2() {
    for scheme in pressure-correction coupled; do
        has_order 2 dt=1/60 dt=1/120 "scheme=$scheme" convection=linearized
        has_order 2 cfl=2 cfl=1 "scheme=$scheme" convection=linearized
    done
}

test_the_other_pressure_corrections_have_their_orders() {
    local steps=(dt=1/100 dt=1/200 scheme=pressure-correction)
    has_order 1 "${steps[@]}" pressure_order=0
    has_order 1 "${steps[@]}" pressure_order=0 rotational=no
    has_order 2 "${steps[@]}" rotational=no
}

# The standard form imposes dp/dn = 0 on the correction, which leaves a boundary layer.
test_the_rotational_form_improves_the_pressure() {
    local flow=(vortex space.degree=8 dt=0.01 end=0.5 scheme=pressure-correction) standard
    solve "${flow[@]}" rotational=no
    standard=$error_p
    solve "${flow[@]}" rotational=yes
    assert_below "$error_p" "$standard"
}

# At this viscosity explicit convection is unstable from a Courant number of about 1.
test_implicit_and_linearized_convection_have_no_cfl_limit() {
    local flow=(vortex space.degree=8 flow.viscosity=0.001 cfl=5 dt_max=1)
    for scheme in pressure-correction coupled; do
        for convection in implicit linearized; do
            solve "${flow[@]}" "scheme=$scheme" "convection=$convection"
            errors_are_below 0.02 0.05
            assert_that 'a > 4' "$(aledg-log run.nc | table_column courant | sort -g | tail -n 1)"
        done
    done
    assert_error 1 'blew up' run "${flow[@]}" scheme=pressure-correction
}

# ---- Couplings and the free stream ----

# In 2D the quadrature is exact for both forms, so they are the same operator.
test_the_four_couplings_agree_in_2d() {
    for coupling in strong weak-strong strong-weak; do
        like_exadg 4.72358e-03 3.37807e-02 vortex dt=0.02 "space.coupling=$coupling" \
            scheme=pressure-correction
        like_exadg 2.80640e-03 3.30856e-02 vortex dt=0.02 "space.coupling=$coupling" scheme=coupled
    done
}

stream=(solver.tolerance=1e-14 cfl=0.25 end=0.1 dt_max=1)

# In 3D the weak gradient of a constant is not quite zero. A traction boundary keeps p at 1, which
# the reference pressure takes up.
test_every_coupling_keeps_a_constant_pressure_in_3d() {
    local flow=(free-stream-3d "${stream[@]}" 'boundary xmax.type=traction' 'boundary xmax.values=exact')
    for scheme in pressure-correction coupled; do
        for coupling in strong strong-weak weak weak-strong; do
            solve "${flow[@]}" "scheme=$scheme" "space.coupling=$coupling"
            errors_are_below 1e-12 1e-10
        done
    done
}

test_a_free_stream_stays_uniform() {
    local order=0
    for convection in explicit implicit linearized; do
        order=$((order + 1))
        for scheme in pressure-correction coupled; do
            for flow in free-stream-2d free-stream-3d; do
                solve "$flow" "${stream[@]}" "scheme=$scheme" "convection=$convection" \
                    "order=$order" space.coupling=strong
                errors_are_below 1e-12 1e-10
            done
        done
    done
}

# ---- Ranks ----

same_on_three_ranks() {
    solve "$@" solver.tolerance=1e-11
    local serial=("$error_u" "$error_p")
    RANKS=3 solve "$@" solver.tolerance=1e-11
    errors_are "${serial[@]}" 1e-6
}

test_errors_do_not_depend_on_ranks() {
    local adaptive=(vortex end=0.03 dt_max=1)
    same_on_three_ranks "${adaptive[@]}" scheme=pressure-correction convection=implicit
    same_on_three_ranks "${adaptive[@]}" scheme=coupled convection=linearized penalty_step=after
    same_on_three_ranks beltrami end=0.01 dt=0.005 scheme=pressure-correction
    same_on_three_ranks beltrami end=0.01 dt=0.005 scheme=coupled convection=implicit
}

# ---- Messages ----

# The cell's corners are so thin that the paper's interior penalty leaves the pressure's Laplacian
# indefinite. Without viscosity the energy should stay, and the paper's method lets it rise a little.
test_one_strongly_deformed_inviscid_cell_keeps_a_bounded_energy() {
    aledg-mesh box -n 1,1,1 --lower -pi --upper pi --periodic x,y,z -o cell.nc
    for setting in time.scheme={dual-splitting,pressure-correction,coupled} time.dt=0.002; do
        aledg-run taylor-green cell.nc -s flow.viscosity=0 -s constants.TG=1 -s "$setting" |
            aledg-energy | table_column energy >energies
        assert_that 'a < 1.2 * b' "$(sort -g energies | tail -n 1)" "$(head -n 1 energies)"
    done
}

test_senseless_combinations_are_refused() {
    assert_error 1 'explicit convection only' run vortex convection=implicit
    assert_error 1 'explicit convection only' run vortex convection=linearized
    assert_error 1 'inconsistent' run vortex pressure_order=0
    assert_error 1 "cannot exceed 'order'" run vortex scheme=pressure-correction order=1 pressure_order=2
    [[ ! -s stdout ]]
}

test_unstable_combinations_get_a_warning() {
    local short=(run vortex end=0.02 dt=0.01 order=3)
    assert_status 0 "${short[@]}" scheme=pressure-correction pressure_order=2
    assert_contains stderr 'warning: pressure correction'
    assert_status 0 "${short[@]}" pressure_order=3
    assert_contains stderr 'warning: dual splitting'
    assert_status 0 "${short[@]}" scheme=coupled pressure_order=2
    assert_contains stderr 'no effect'
    for scheme in dual-splitting pressure-correction coupled; do
        assert_status 0 "${short[@]}" "scheme=$scheme"
        assert_lacks stderr warning
    done
}

# The map folds when A sin(pi t / 2) reaches 1 / (2 pi): for A = 0.2 at t = 0.586. The flow may
# fail before that, and the message must still name the cause.
test_past_the_amplitude_limit_a_cell_is_inverted() {
    for scheme in dual-splitting pressure-correction coupled; do
        assert_error 1 'is inverted' run vortex constants.A=0.2 "scheme=$scheme"
        assert_near "$(sed -n 's/.*at t = \([0-9.]*\) cell.*/\1/p' stderr)" 0.586 0.02
    done
    RANKS=2 assert_error 1 'is inverted' run vortex constants.A=0.2
}

test_below_the_limit_a_blow_up_is_not_blamed_on_the_mesh() {
    assert_error 1 'blew up' run vortex flow.viscosity=0.001 space.degree=8 dt=0.05
    assert_lacks stderr inverted
}

run_tests "$@"
