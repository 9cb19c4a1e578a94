#!/bin/bash
# [mean], aledg-mean and the means of the shear.
. "$(dirname "$0")/harness.sh"

# A shear flow that turns round at t = 1. All is linear in s = t - 1, which from t = 0.5 to 2 has the
# mean 1/4, the variance 3/16 and the mean magnitude 5/12. The steps vary, and none ends at 0.5.
set_up() {
    cat >shear.ini <<'END'
[constants]
level = 0
[flow]
viscosity = 0.1
fx = y + t
[scalar T]
diffusivity = 0.1
source = 3
[exact]
u = (t - 1)*y
v = 0
p = level + t*x
T = level + 3*t
[boundary xmax]
type   = traction
values = exact
[boundary *]
type   = velocity
values = exact
[space]
degree = 3
[time]
end    = 2
dt_max = 0.035
[solver]
tolerance = 1e-9
[mean]
start = 0.5
[output]
interval = 0.4
END
    aledg-mesh box -n 3,2 --upper 1,2 | aledg-mesh shuffle -o plane.nc
    aledg-run -q shear.ini plane.nc -o run.nc
}

shear=("$COMMON/shear.ini" "$COMMON/plane.nc")

# expect TABLE TOLERANCE COLUMN=FORMULA...: in every row, with the columns as variables.
expect() {
    local names claim
    (($(table_rows "$1") > 0))
    names=$(awk 'NR == 1 { for (i = 2; i <= NF; i++) printf "%s = $%d; ", $i, i - 1 }' "$1")
    for claim in "${@:3}"; do
        table_column "${claim%%=*}" "$1" >values
        assert_lacks values nan
        assert_below "$(awk "NR > 1 { $names gap = (${claim%%=*} - (${claim#*=}))^2; if (gap > most) most = gap }
            END { print sqrt(most) }" "$1")" "$2" || fail "$claim in $1"
    done
}

# agree TABLE TABLE TOLERANCE
agree() {
    assert_equal "$(head -n 1 "$1") $(table_rows "$1")" "$(head -n 1 "$2") $(table_rows "$2")"
    assert_lacks "$1" nan
    assert_below "$(paste "$1" "$2" | awk 'NR > 1 { for (i = 1; i <= NF / 2; i++) sum += ($i - $(i + NF / 2))^2 }
        END { print sqrt(sum) }')" "$3"
}

test_means_and_covariances_are_the_exact_ones() {
    aledg-mean <"$COMMON/run.nc" | aledg-probe --line 0.1,0:0.9,2 -n 7 >points
    expect points 1e-6 u=y/4 v=0 'p=1.25*x' T=3.75 vv=0 uv=0 ww=0 uw=0 vw=0 vT=0
    expect points 2e-3 'uu=3/16*y^2' 'pp=3/16*x^2' TT=27/16 'uT=9/16*y'
}

test_every_tool_reads_the_means() {
    aledg-mean "$COMMON/run.nc" -o mean.nc
    aledg-force mean.nc -b ymin >force
    expect force 1e-6 time=2 fx=0.025 fy=-0.625
    aledg-flux mean.nc -b xmax >flux
    expect flux 1e-6 rate=0.5 p=1.25
    assert_close "$(aledg-log mean.nc | table_last mean_duration)" 1.5 1e-12
    assert_close "$(aledg-energy mean.nc | table_last energy)" 0.1666667 2e-3 # mean s^2 y^2 / 2
    assert_close "$(aledg-err mean.nc | table_last error_u)" 0.75 1e-5
    aledg-plot field mean.nc -f 'uu + TT' -o picture.txt
    aledg-vtk mean.nc -o mean.vtu
    assert_contains mean.vtu 'Name="uv"'
    aledg-run -q "${shear[@]}" --from mean.nc -s time.end=2.01 -o next.nc
}

test_covariances_are_of_second_order_with_a_start_between_steps() {
    for dt in 0.2 0.1; do
        aledg-run -q "${shear[@]}" -s "time.dt=$dt" -s mean.start=0.47 | aledg-mean 2>"$dt.says" |
            aledg-probe -p 0.5,1 >"$dt"
    done
    assert_contains 0.2.says 'too large by 3.2 %' # 2 (0.13^3 + 7 0.2^3) / 1.53^3
    expect 0.2 1e-6 u=0.235
    assert_that '(a - 1.53^2/12) / (b - 1.53^2/12) > 3.8 && b > 1.53^2/12' "$(table_last uu 0.2)" "$(table_last uu 0.1)"
}

test_a_high_level_costs_no_digits() {
    aledg-run -q "${shear[@]}" -s constants.level=1e8 -s time.dt=0.05 | aledg-mean | aledg-probe -p 1,1 >point
    expect point 1e-4 'TT=9*(3/16 + 0.05^2/6)' 'pp=3/16 + 0.05^2/6'
}

test_the_unknown_first_pressure_is_left_out() {
    printf '%s\n' '[flow]' viscosity=1 '[initial]' 'u=4*y*(2 - y)' '[boundary xmin]' type=velocity \
        'u=4*y*(2 - y)' '[boundary xmax]' type=outflow '[boundary *]' type=wall '[time]' end=1 dt=0.25 \
        scheme=coupled '[solver]' tolerance=1e-9 '[mean]' >case.ini
    aledg-run -q case.ini "$COMMON/plane.nc" | aledg-mean --profile x >profile
    expect profile 1e-6 'p=8*(1 - x)' pp=0
}

test_a_window_between_two_frames() {
    aledg-mean "$COMMON/run.nc" --start 0.7 -t 1.6 -o mean.nc 2>note
    assert_contains note 'from t = 0.8 to 1.6'
    aledg-probe mean.nc --line 0,0:1,2 -n 3 >points
    expect points 1e-6 'u=0.2*y' 'p=1.2*x'
    expect points 2e-3 'uu=0.64/12*y^2' 'uT=0.16*y'
    aledg-surface mean.nc -b ymin >wall
    expect wall 1e-3 mean_shear=0.025 osi=0.1
    assert_close "$(aledg-force mean.nc -b ymin | table_last fx)" 0.02 1e-5
}

test_the_mean_shear_and_its_index() {
    aledg-surface "$COMMON/run.nc" -b ymax >wall
    assert_equal "$(head -n 1 wall | cut -f 13- | xargs)" 'T T_flux s mean_shear_x mean_shear_y mean_shear_z mean_shear osi'
    expect wall 1e-6 shear_x=-0.1 mean_shear_x=-0.025 mean_shear_y=0
    expect wall 3e-4 mean_shear=0.5/12 osi=0.2
    assert_equal "$(aledg-surface "$COMMON/run.nc" -b ymax -t 0.4 | table_last osi)" nan
    aledg-vtk "$COMMON/run.nc" -b xmin -o wall.vtu
    assert_below "$(printf 'wall.vtu\tr_[mean_shear_vector - [0, 0.025, 0], mean_shear - 0.5/12, osi - 0.2]\n' |
        /usr/bin/python3 "$ROOT/tests/tools/query_vtk.py")" 3e-4
}

# The stress (1 + |s|) s / 10 is uniform, so the flow stays the same. The mean of |s| s is 7/36, and
# that of s^2 is 1/4.
test_the_shear_has_the_viscosity_of_its_time() {
    sed '/xmax/,+2d' "$COMMON/shear.ini" >case.ini
    aledg-run -q case.ini "$COMMON/plane.nc" -s 'flow.viscosity=(1 + shear)/10' -s time.dt=0.02 -o run.nc
    aledg-surface run.nc -b ymin >wall
    expect wall 1e-4 shear_x=0.2 'mean_shear_x=(1/4 + 7/36)/10' 'mean_shear=(5/12 + 1/4)/10' osi=1/6
    aledg-mean run.nc --profile y >profile
    expect profile 1e-4 viscosity=17/120
}

# Over a plane of y, p = t x also varies with x; and over one of x, u = s y with y.
test_profiles_through_layers_and_through_slanting_cells() {
    aledg-mean "$COMMON/run.nc" --profile y >layers
    assert_equal "$(head -n 1 layers | xargs) $(table_rows layers)" '# y u v w p T uu vv ww uv uw vw pp TT uT vT wT 11'
    expect layers 1e-6 u=y/4 p=0.625
    expect layers 1e-3 'uu=3/16*y^2' 'pp=3/16/3 + 1.25^2/12'
    aledg-mean "$COMMON/run.nc" 2>warnings | aledg-mean --profile y >again 2>>warnings
    assert_lacks warnings warning
    agree layers again 1e-12
    aledg-mesh map "$COMMON/plane.nc" -x 'x + 0.4*x*(1 - x)*(y - 1)' -y 'y + 0.6*y*(2 - y)*(x - 0.5)' |
        aledg-run -q "$COMMON/shear.ini" | aledg-mean --profile x -n 9 >slanting
    assert_equal "$(table_rows slanting)" 9
    expect slanting 1e-6 'p=1.25*x'
    expect slanting 0.01 u=1/4 'uu=3/16*4/3 + 1/16/3'
}

# A point of the mesh lies at y = y0 (1 + t / 10), so its mean is at 1.125 y0, with u = 0.3 y0.
test_a_moving_mesh_in_3d_resumes_on_other_ranks() {
    aledg-mesh box -n 2,2,3 | aledg-mesh shuffle -o cube.nc
    local keys=("$COMMON/shear.ini" -s 'motion.dy=t*y0/10' -s 'exact.w=2*x' -s 'flow.fz=2*(t - 1)*y'
        -s space.degree=2 -s time.dt=0.1 -s time.order=3)
    aledg-run -q "${keys[@]}" cube.nc -o whole.nc 2>warnings
    assert_lacks warnings 'too coarse'
    aledg-mean whole.nc --profile y >whole
    expect whole 1e-3 'u=0.3*y/1.125' w=1 ww=1/3
    assert_close "$(table_last y whole)" 1.125 1e-12
    aledg-surface whole.nc -b xmin >whole-wall
    expect whole-wall 5e-4 mean_shear_y=0.025 mean_shear_z=0.2
    aledg-run -q "${keys[@]}" cube.nc -s time.end=0.8 -o run.nc
    ranks 3 aledg-run -q --resume run.nc -s time.end=2
    aledg-mean run.nc --profile y >resumed
    aledg-surface run.nc -b xmin >resumed-wall
    agree whole resumed 1e-8
    agree whole-wall resumed-wall 1e-8
}

test_a_mesh_that_turns_round_keeps_its_last_position() {
    aledg-mesh box -n 2,2 --lower -1 --upper 1 | aledg-run -q "$COMMON/shear.ini" -s 'boundary xmax.type=velocity' \
        -s 'motion.dx=x0*(cos(4*t) - 1) - y0*sin(4*t)' -s 'motion.dy=x0*sin(4*t) + y0*(cos(4*t) - 1)' \
        -s time.accuracy=0 -s space.degree=2 | aledg-mean -o mean.nc 2>warning
    assert_contains warning 'turned too far'
    assert_close "$(aledg-surface mean.nc -b xmin | table_column area | awk '{ sum += $1 } END { print sum }')" 2 1e-5
}

test_means_begin_anew_after_another_run() {
    aledg-run -q "${shear[@]}" --from "$COMMON/run.nc" -s time.end=2.5 | aledg-mean | aledg-probe -p 0.5,1 >point
    expect point 1e-5 u=1.25 T=6.75
}

test_a_resumed_run_takes_a_new_start() {
    aledg-run -q "${shear[@]}" -s time.end=1 -o run.nc
    aledg-run -q --resume run.nc -s time.end=2 -s mean.start=1.5
    aledg-mean run.nc | aledg-probe -p 0.5,1 >late
    expect late 1e-6 u=0.75
    aledg-mean run.nc -t 0.8 | aledg-probe -p 0.5,1 >early
    expect early 1e-6 u=-0.35
}

test_the_forecast_counts_the_means() {
    local values=$(((2 + 2 + 1 + 4 + 7 + 2 * 2) * 16 + 9)) # x, u, T, means, covariances, walls; p
    assert_close "$(aledg-run --check "${shear[@]}" | value_of frame_mb)" "$((6 * values * 8))e-6" 1e-3
}

test_a_steady_flow_is_its_own_mean() {
    aledg-run -q "${shear[@]}" -s time.steady=yes -s flow.fx=2 -s 'scalar T.source=0' -o run.nc
    aledg-mean run.nc | aledg-surface -b ymin >wall
    expect wall 1e-6 shear_x=0.1 mean_shear=0.1 osi=0
}

test_what_has_no_means_says_why() {
    aledg-run "${shear[@]}" -s time.end=0.1 -o early.nc 2>warning
    assert_contains warning 'means start only at 0.5'
    assert_error 1 'has no means yet' aledg-mean early.nc -o mean.nc
    aledg-run -q vortex "$COMMON/plane.nc" -s time.end=0.01 -s constants.A=0 -o plain.nc
    assert_error 1 'add [mean]' aledg-mean plain.nc -o mean.nc
    assert_error 1 'began without [mean]' aledg-run --resume plain.nc -s time.end=1 -s mean.start=0
    assert_error 1 'not before their end' aledg-mean "$COMMON/run.nc" --start 1.9 -o mean.nc
    assert_error 1 'no profile along z' aledg-mean "$COMMON/run.nc" --profile z
    assert_error 1 'would replace an input' aledg-mean early.nc -o early.nc
    assert_error 1 "would be named 'TT'" aledg-run "${shear[@]}" -s 'scalar TT.diffusivity=1' -s exact.TT=0 -o run.nc
    [[ ! -e mean.nc && ! -e run.nc ]]
}

run_tests "$@"
