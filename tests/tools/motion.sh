#!/bin/bash
# Meshes that follow their boundaries, aledg-run --check, and probes on a moving mesh.
. "$(dirname "$0")/harness.sh"

set_up() {
    aledg-mesh cylinder --centre 0,0 --radius 0.5 --lower -10 --upper 10 -n 12 --wall-size 0.02 \
        --growth 1.6 --wake-length 0 -o open.nc
    aledg-mesh annulus -n 3,8 --radii 1,3 -o ring.nc
    aledg-mesh box -n 4,3 --upper 2,1 -o channel.nc
    printf '%s\n' '[flow]' 'viscosity = 0.1' '[time]' 'end = 1' '[boundary *]' 'type = wall' >walls.ini
    cat >piston.ini <<'END'
[constants]
turn = 0
[flow]
viscosity = 0.1
[body xmin]
dx = 0.5*(1 - cos(pi*t))*cos(turn)
dy = 0.5*(1 - cos(pi*t))*sin(turn)
[boundary xmax]
type = outflow
[boundary *]
type  = wall
slide = yes
[space]
degree = 4
[time]
end = 1
dt  = 1/400
END
}

# check MESH SETTING...: walls all round, with these keys on top.
check() { aledg-run --check "$COMMON/walls.ini" "$1" "${@:2}"; }

worst_ratio() { check "$@" | value_of worst_jacobian_ratio; }

positions() { ncdump -p 9,17 -v position "$1" | sed '1,/^ position =/d' | tr -cs -- '-0-9.e' '\n' | grep .; }

# The largest change of a node from the first of two frames to the second.
drift() {
    positions "$1" | awk '{ x[NR] = $1 } END { for (i = 1; i <= NR / 2; i++)
        if ((x[i] - x[i + NR / 2])^2 > most) most = (x[i] - x[i + NR / 2])^2; print sqrt(most) }'
}

test_a_cylinder_moves_one_and_a_half_diameters() {
    assert_that 'a > 0.7' "$(worst_ratio "$COMMON/open.nc" -s 'body cylinder.dx=1.5*sin(2*pi*t)')"
    assert_that 'a > 0.5' "$(worst_ratio "$COMMON/open.nc" -s 'boundary cylinder.type=wall' \
        -s 'boundary cylinder.dy=1.5*sin(2*pi*t)')"
}

test_a_foil_pitches_thirty_degrees() {
    make -s -f "$ROOT/examples/flapping-foil/Makefile" ROOT="$ROOT" foil.nc
    assert_that 'a > 0.5' "$(worst_ratio foil.nc -s 'body inner.angle=pi/6*sin(2*pi*t)')"
}

test_thin_cells_on_a_body_stay_nearly_rigid() {
    aledg-run "$COMMON/walls.ini" "$COMMON/open.nc" -s 'body cylinder.dx=1.5*t' -s time.dt=1 \
        -s space.degree=2 -s flow.viscosity=100 -o run.nc
    # The mesh's first cell lies on the wall. Its nodes are 9 values of x, then 9 of y.
    positions run.nc | awk '{ x[NR] = $1 } END { for (i = 1; i <= 9; i++)
        print sqrt(x[i]^2 + x[i + 9]^2), x[i + NR / 2] - x[i] }' >shifts
    while read -r radius shift; do
        assert_near "$radius" 0.515 0.016
        assert_near "$shift" 1.5 6e-4 # a fifth of the even strain, 1.5 / 9.5, over a thickness of 0.02
    done <shifts
}

test_nodes_return_after_twenty_periods() {
    aledg-run "$COMMON/walls.ini" "$COMMON/ring.nc" -s time.end=20 -s time.dt=1/40 -s flow.viscosity=1 \
        -s 'body inner.dx=0.3*sin(2*pi*t)' -s 'body inner.angle=0.3*sin(4*pi*t)' -s 'boundary outer.type=outflow' \
        -s 'boundary outer.dy=0.1*sin(2*pi*t)*exp(-(x0 - sin(2*pi*t))^2)' -o run.nc
    assert_below "$(drift run.nc)" 1e-10
}

# The volume through the outlet, from probes at five Gauss points of each of its three faces.
piston_outflow() {
    local turn=$1
    awk -v turn="$turn" 'BEGIN {
        split("-0.906179845938664 -0.538469310105683 0 0.538469310105683 0.906179845938664", p)
        split("0.236926885056189 0.478628670499366 0.568888888888889 0.478628670499366 0.236926885056189", w)
        for (c = 0; c < 3; c++) for (i = 1; i <= 5; i++) {
            y = (c + (1 + p[i]) / 2) / 3
            printf "[probe %.15f_%d%d]\npoint = %.16g, %.16g\n", w[i] / 6, c, i,
                2 * cos(turn) - y * sin(turn), 2 * sin(turn) + y * cos(turn) } }' |
        cat "$COMMON/piston.ini" - >case.ini
    aledg-mesh map -x "x*cos($turn)-y*sin($turn)" -y "x*sin($turn)+y*cos($turn)" "$COMMON/channel.nc" |
        aledg-run case.ini -s "constants.turn=$turn" "${@:2}" -o run.nc
    aledg-probe run.nc | awk -v turn="$turn" 'NR > 1 { split($9, name, "_")
        sum += name[1] * ($5 * cos(turn) + $6 * sin(turn)) / ($1 == 1 ? 800 : 400) } END { printf "%.10g", sum }'
}

test_a_piston_drives_out_what_it_sweeps() {
    assert_close "$(piston_outflow 0 -s 'boundary *.type=slip')" 1 1e-4
    assert_close "$(piston_outflow 0.6 -s 'boundary *.type=slip')" 1 1e-4
    assert_close "$(piston_outflow 0 -s time.scheme=coupled)" 1 1e-4
    assert_close "$(piston_outflow 2 -s time.scheme=pressure-correction)" 1 1e-4
}

test_a_sliding_wall_is_at_rest() {
    aledg-run "$COMMON/piston.ini" "$COMMON/channel.nc" -s time.end=0.5 | aledg-probe -t 0.5 -p 1.2,0 >wall
    assert_near "$(table_last u wall)" 0 0.02 # the nodes pass at 0.8
}

test_a_piston_squeezes_all_cells_alike() {
    aledg-run --check "$COMMON/piston.ini" "$COMMON/channel.nc" -s 'body xmin.dx=1.9*sin(pi*t)' >report
    assert_close "$(value_of worst_jacobian_ratio report)" 0.05 1e-6
    assert_close "$(value_of worst_time report)" 0.5 1e-12
}

test_nodes_slide_along_a_round_liner_and_into_a_wedge() {
    aledg-mesh extrude -n 3 --upper 2 "$COMMON/ring.nc" -o pipe.nc
    assert_close "$(worst_ratio pipe.nc -s 'body zmin.dz=t' -s 'boundary *.slide=yes' -s 'boundary zmax.type=outflow' \
        -s time.dt=0.5)" 0.5 1e-6
    # Between walls that meet at the origin, the base's displacement is continued as a dilation.
    aledg-mesh box -n 4,4 --lower 1,0 --upper 2,1 | aledg-mesh map -y 'y*x' -o wedge.nc
    assert_close "$(worst_ratio wedge.nc -s 'boundary *.slide=yes' -s time.dt=0.5 \
        -s 'boundary xmin.type=wall' -s 'boundary xmin.dx=-t*x0/2' -s 'boundary xmin.dy=-t*y0/2' \
        -s 'boundary xmax.type=outflow' -s 'boundary xmax.dx=-t*x0/2' -s 'boundary xmax.dy=-t*y0/2')" 0.25 0.3
}

stays_uniform() {
    aledg-run "$@" -s solver.tolerance=1e-14 -s time.end=0.2 -s time.dt=0.01 -o run.nc
    assert_that 'a > 0.05' "$(drift run.nc)"
    aledg-err run.nc >errors
    assert_below "$(table_last error_u errors)" 1e-12
    assert_below "$(table_last error_p errors)" 1e-10
}

test_a_uniform_flow_stays_uniform() {
    printf '%s\n' '[flow]' 'viscosity = 0.025' '[exact]' 'u = 1' 'v = 1' 'p = 1' '[boundary outer]' \
        'type = velocity' 'values = exact' 'dy = 0.1*sin(x0 - 5*t)' '[boundary inner]' 'type = velocity' \
        'values = exact' '[body inner]' 'dx = 0.3*sin(2*pi*t)' 'angle = t' '[boundary *]' \
        'type = velocity' 'values = exact' 'slide = yes' >case.ini
    stays_uniform case.ini "$COMMON/ring.nc"
    aledg-mesh extrude -n 1 "$COMMON/ring.nc" | stays_uniform case.ini -s exact.w=1 -s space.coupling=strong
}

test_two_bodies_move_at_once_in_a_periodic_channel() {
    # Couette flow, between plates that carry the mesh along.
    aledg-mesh box -n 2,2 --periodic x | aledg-run "$COMMON/walls.ini" -s 'body ymin.dx=-t' -s 'body ymax.dx=2*t' \
        -s 'exact.u=3*y-1' -s time.end=0.2 -s solver.tolerance=1e-12 -o run.nc
    assert_below "$(aledg-err run.nc | table_last error_u)" 1e-10
    assert_close "$(aledg-force run.nc -b ymin | table_last fx)" 0.3 1e-8
}

test_a_deforming_boundary_costs_no_accuracy() {
    aledg-run --show vortex | sed '/^\[motion\]/,/^$/d' >case.ini
    aledg-mesh box -n 8,8 --lower -0.5 --upper 0.5 -o square.nc
    for shift in 0 '0.05*cos(t)*sin(3*y0)'; do
        aledg-run case.ini square.nc -s time.end=0.02 -s time.dt=2e-4 -s time.order=3 -s space.degree=5 \
            -s "boundary *.dx=$shift" -s "boundary outflow.dx=$shift" | aledg-err | table_last error_u
    done | xargs >errors
    read -r fixed moving <errors
    assert_that 'a < 1e-6 && b < 1.5 * a' "$fixed" "$moving"
}

test_ranks_agree_on_motion_and_probes() {
    local keys=(-s 'body inner.dx=0.3*sin(3*t)^2' -s 'body inner.angle=t^2' -s 'boundary outer.type=outflow'
        -s 'boundary outer.dy=0.1*t^2*x0' -s time.dt=0.02 -s time.end=0.4 -s solver.tolerance=1e-12
        -s 'probe swept.point=1.1,0' -s 'probe bared.point=-0.9,0.1' -s 'probe far.point=9,9')
    aledg-run "$COMMON/walls.ini" "$COMMON/ring.nc" "${keys[@]}" -o 1.nc
    ranks 3 aledg-run "$COMMON/walls.ini" "$COMMON/ring.nc" "${keys[@]}" -o 3.nc
    assert_below "$(paste <(positions 1.nc) <(positions 3.nc) | awk '{ s += ($1 - $2)^2 } END { print sqrt(s) }')" 1e-8
    for run in 1.nc 3.nc; do
        assert_equal "$(aledg-probe $run --probe swept | table_last u)" nan
        assert_equal "$(aledg-probe $run --probe bared | table_cell u 1)" nan
        assert_equal "$(aledg-probe $run --probe far | table_column p | sort -u)" nan
        for column in u p; do
            assert_close "$(aledg-probe $run --probe bared | table_last $column)" \
                "$(aledg-probe 1.nc -p -0.9,0.1 | table_last $column)" 1e-7
        done
    done
}

test_a_fold_is_foreseen_and_stops_the_run() {
    local fold=("$COMMON/piston.ini" "$COMMON/channel.nc" -s 'body xmin.dx=4.1*t^2' -s 'boundary *.type=slip')
    assert_error 1 'is inverted' aledg-run --check "${fold[@]}" -s time.cfl=0.2
    assert_close "$(value_of worst_time stdout)" 0.698430 1e-5 # the root of 2 / 4.1
    assert_error 1 't = 0.7' aledg-run "${fold[@]}" -o run.nc
    assert_contains stderr 'is inverted'
    assert_close "$(aledg-log run.nc 2>/dev/null | table_last time)" 0.6975 1e-12
}

test_the_check_counts_and_estimates_the_memory() {
    aledg-mesh box -n 10,10,10 --lower -pi --upper pi --periodic x,y,z -o cube.nc
    local case=(taylor-green cube.nc -s space.degree=5 -s time.end=0.04 -s time.dt=0.01)
    aledg-run --check "${case[@]}" >report
    assert_equal "$(value_of dofs report)" $((1000 * (3 * 216 + 125)))
    # The address sanitizer's shadow memory is no part of the estimate.
    [[ $(nm "$(command -v aledg-run)") != *__asan_init* ]] || return 0
    assert_close "$(value_of memory_mb report)" "$(python3 -c 'import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3)' aledg-run "${case[@]}" -o run.nc)" 0.3
}

test_bad_motions_are_refused_before_the_run() {
    local run=(aledg-run "$COMMON/walls.ini" "$COMMON/ring.nc" -o run.nc)
    assert_error 1 "no boundary 'iner'; it has 'inner', 'outer'" "${run[@]}" -s 'body iner.dx=t'
    assert_error 1 "needs its 'mass'" "${run[@]}" -s 'body inner.free=x'
    assert_error 1 "two motions" "${run[@]}" -s 'body inner.dx=t' -s 'boundary inner.dy=t'
    assert_error 1 "two motions" "${run[@]}" -s 'body inner.dx=t' -s 'boundary inner.driven=yes'
    assert_error 1 "two motions" "${run[@]}" -s 'body inner.dx=t' -s 'motion.dx=t'
    assert_error 1 "is curved at" "${run[@]}" -s 'body inner.dx=t' -s 'boundary *.slide=yes'
    assert_error 1 "has no face" "${run[@]}" -s 'body lid.dx=t' -s 'boundary lid.where=x0>9'
    assert_error 1 "is not finite at t = 0" "${run[@]}" -s 'body inner.dx=1/t'
    assert_error 1 "leaves a sliding boundary" aledg-run "$COMMON/piston.ini" "$COMMON/channel.nc" -s 'body xmin.dy=t' -o run.nc
    [[ ! -e run.nc ]]
}

run_tests "$@"
