#!/bin/bash
# A boundary of type inflow carries its rate, in the profile that mathematics gives its section.
. "$(dirname "$0")/harness.sh"
. "$(dirname "$0")/bent.bash"

set_up() {
    cat >duct.ini <<'END'
[flow]
viscosity = 0.1
[boundary xmin]
type = inflow
rate = 1
[boundary xmax]
type = outflow
[boundary *]
type = wall
END
    sed 's/xm/zm/' duct.ini >pipe.ini
    bent_box 3,3 1 >bent.nc
    aledg-mesh box -n 3,3 | aledg-mesh shuffle -o square.nc
}

# solve CASE MESH SETTING...: to run.nc, on RANKS ranks.
solve() {
    local settings=("${@:3}") launch=()
    [[ ${RANKS:-} ]] && launch=(ranks "$RANKS")
    "${launch[@]}" aledg-run -q "$COMMON/$1.ini" "$2" "${settings[@]/#/-s}" -o run.nc --force
}

settle() { solve "$@" time.steady=yes solver.tolerance=1e-10; }

# flux BOUNDARY COLUMN: in the last step.
flux() { aledg-flux run.nc -b "$1" | table_last "$2"; }

velocity_error() { aledg-err run.nc | table_last error_u; }

# In a triangle the profile is the product of the distances from its sides, and the rate is
# sqrt(3) a^4 G / (320 nu). The duct runs along (2, -2, 1) / 3.
test_a_slanted_triangular_duct_in_tetrahedra() {
    cat >duct.geo <<'END'
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0.5, Sqrt(0.75), 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 1};
Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
duct[] = Extrude {0, 0, 0.4} { Surface{1}; };
Physical Surface("zmin") = {1}; Physical Surface("zmax") = {duct[0]};
Physical Surface("walls") = {duct[{2:4}]}; Physical Volume("fluid") = {duct[1]};
Transfinite Curve{:} = 2; Mesh.MeshSizeMin = 1;
END
    gmsh -3 -v 1 duct.geo -o duct.msh
    aledg-mesh gmsh duct.msh |
        aledg-mesh map -x '(x - 2*y + 2*z)/3' -y '(2*x - y - 2*z)/3' -z '(2*x + 2*y + z)/3' -o mesh.nc
    settle pipe mesh.nc 'boundary zmin.rate=sqrt(3)/320'
    assert_close "$(flux zmin rate)" -0.00541265877365 1e-9
    assert_close "$(flux zmax rate)" 0.00541265877365 1e-7
    assert_close "$(flux zmin p)" 0.04 1e-6
}

# Between radii 1 and 2, on a sector that periodic faces close.
test_an_annulus() {
    aledg-mesh box -n 3,2,1 --lower 1,0,0 --upper 2,pi/4,1 --periodic y |
        aledg-mesh map --order 4 -x 'x*cos(y)' -y 'x*sin(y)' | aledg-mesh shuffle -o mesh.nc
    settle pipe mesh.nc space.degree=4 'boundary zmin.rate=pi/16*(15 - 9/ln(2))' \
        'exact.w=4 - x^2 - y^2 - 3*ln(2/hypot(x, y))/ln(2)' initial.w=0
    assert_below "$(velocity_error)" 2e-5
    assert_close "$(flux zmin p)" 0.4 1e-4
}

test_slip_walls_leave_the_profile_free() {
    settle duct "$COMMON/square.nc" 'boundary ymin.type=slip' 'exact.u=1.5*(1 - y^2)' initial.u=0
    assert_below "$(velocity_error)" 1e-8
    settle duct "$COMMON/square.nc" 'boundary *.type=slip' exact.u=1 initial.u=0
    assert_below "$(velocity_error)" 1e-8
}

# slots WHERE SETTING...: an inflow in the left wall of a channel of width 8.
slots() {
    aledg-mesh box -n 4,8 --upper 1,8 -o mesh.nc
    settle duct mesh.nc 'boundary slots.type=inflow' 'boundary slots.rate=9' "boundary slots.where=nx < 0 && ($1)" \
        'boundary xmin.rate=0' flow.viscosity=10 "${@:2}"
}

# A slit's rate goes with the cube of its width.
test_pieces_share_the_rate_by_their_conductance() {
    slots 'abs(y - 1.5) < 0.5 || abs(y - 5) < 1'
    aledg-probe run.nc -p 0,1.5 -p 0,5 >values
    assert_close "$(table_cell u 1 values)" 1.5 0.02
    assert_close "$(table_cell u 2 values)" 6 0.02
    assert_close "$(flux slots rate)" -9 1e-12
    assert_close "$(flux xmax rate)" 9 1e-8
}

test_a_slot_in_a_slip_wall_has_walls_of_its_own() {
    sed '/^rate/d; s/inflow/slip/' "$COMMON/duct.ini" >case.ini
    printf '[boundary slot]\nwhere = nx < 0 && abs(y - 4) < 2\ntype = inflow\nrate = 4\n' >>case.ini
    aledg-mesh box -n 2,8 --upper 1,8 | aledg-run -q case.ini -s time.steady=yes -s flow.viscosity=10 -o run.nc
    assert_close "$(aledg-probe run.nc -p 0,4 | table_last u)" 1.5 0.01
}

# The outer ring draws off what the inner gives, so the domain is closed.
test_a_source_and_a_sink_on_circles() {
    aledg-mesh annulus -n 2,8 --radii 1,2 -o ring.nc
    sed 's/xmin/inner/; s/xmax/outer/; s/outflow/inflow\nrate = -1/; /\*/,$d' "$COMMON/duct.ini" >ring.ini
    aledg-run -q ring.ini ring.nc -s time.steady=yes -s space.degree=5 -s initial.u=0 -s initial.v=0 \
        -s 'exact.u=x/(x^2 + y^2)/(2*pi)' -s 'exact.v=y/(x^2 + y^2)/(2*pi)' -o run.nc
    assert_below "$(velocity_error)" 2e-5
    assert_error 1 'do not balance' aledg-run --check ring.ini ring.nc -s time.end=1 -s 'boundary outer.rate=t - 1'
}

test_every_scheme_delivers_both_profiles() {
    local scheme profile
    for scheme in "${SCHEMES[@]}"; do
        for profile in developed plug; do
            solve duct "$COMMON/bent.nc" time.{end=0.5,dt=0.01,scheme="$scheme"} 'boundary xmax.p=1000' \
                "boundary xmin.profile=$profile" 'boundary xmin.rate=2*min(1, 10*t)' flow.viscosity=0.02
            assert_close "$(flux xmin rate)" -2 1e-12
            assert_close "$(flux xmax rate)" 2 1e-3
        done
    done
    assert_close "$(aledg-probe run.nc -p 0,0.5 | table_last u)" 2 0.02
}

test_units_do_not_matter() {
    local size
    for size in 1e-6 1e4; do
        aledg-mesh box -n 2,3 --upper $size -o mesh.nc
        settle duct mesh.nc "flow.viscosity=0.1*$size^2" "boundary xmin.rate=$size^2" initial.u=0 \
            "exact.u=6*y*(1 - y/$size)"
        assert_below "$(velocity_error)" 1e-8
    done
}

# A channel that flies by keeps its flow, and so does one whose nodes slide along the inlet.
test_the_fluid_follows_the_section_but_not_its_nodes() {
    local steps
    for steps in time.scheme=coupled time.substeps=1; do
        solve duct "$COMMON/square.nc" time.{end=0.1,dt=0.002} $steps 'motion.dx=0.3*t' \
            'motion.dy=0.2*t + 0.05*sin(pi*y0)*sin(5*t)' 'exact.u=0.3 + 6*(y - 0.2*t)*(1 + 0.2*t - y)' exact.v=0.2 \
            'exact.p=1.2*(1 - x0)' space.degree=5
        assert_below "$(velocity_error)" 2e-5
        assert_close "$(flux xmin rate)" -1 1e-9
    done
}

# The section is stretched from a square to 2 by 1, where the speed on the axis is 1.99180 times the
# mean; in a square it is 2.09626 times.
test_the_profile_follows_a_section_that_deforms() {
    aledg-mesh box -n 1,2,2 | aledg-mesh shuffle | aledg-part -n 2 -o mesh.nc
    RANKS=2 solve duct mesh.nc time.{end=1,dt=0.05,scheme=coupled,convection=linearized} space.degree=4 \
        'motion.dy=y0*sin(pi/2*min(2*t, 1))^2' flow.viscosity=1
    assert_close "$(aledg-probe run.nc -t 1 -p 0,1,0.5 | table_last u)" 0.99590 2e-3
    assert_below "$(aledg-flux run.nc -b xmin | table_column rate | awk '{ s += ($1 + 1)^2 } END { print s }')" 1e-18
}

test_a_deforming_section_survives_a_resume_on_other_ranks() {
    local case=("$COMMON/duct.ini" mesh.nc -s time.end=0.05 -s time.dt=0.01 -s solver.tolerance=1e-12
        -s time.substeps=1 -s 'motion.dy=y0*z0*t' -s 'boundary xmin.rate=1 + t')
    bent_box 2,2,2 3 >mesh.nc
    aledg-run -q "${case[@]}" -o whole.nc
    assert_status 75 aledg-run "${case[@]}" --max-wall 1e-6 -o run.nc
    ranks 2 aledg-run -q --resume run.nc
    assert_close "$(flux xmin p)" "$(aledg-flux whole.nc -b xmin | table_last p)" 1e-7
}

# The pulse brings 0.01 sqrt(pi) of fluid, and twice as much dye.
test_a_short_pulse_is_not_stepped_over() {
    solve duct "$COMMON/square.nc" time.end=100 'boundary xmin.rate=exp(-((t - 61.3)/0.01)^2)' \
        'scalar C.diffusivity=0' 'boundary xmin.C=2'
    aledg-flux run.nc -b xmin >table
    assert_close "$(paste <(table_column time table) <(table_column rate table) <(table_column C table) |
        awk '{ s -= ($1 - t)*($2*$3 + last)/2; t = $1; last = $2*$3 } END { print s }')" 0.0354491 5e-3
}

# harmonic COLUMN AMPLITUDE DEGREES: the relative distance of a table's last period from
# AMPLITUDE cos(25 t + DEGREES).
harmonic() {
    awk -v column="$1" -v period=0.251327412287 -f "$ROOT/examples/common/fourier.awk" |
        awk -v size="$2" -v phase="$3" '{
            phase *= atan2(1, 1)/45
            print sqrt(($1/size - cos(phase))^2 + ($2/size + sin(phase))^2) }'
}

# An eighth of a pipe of radius 1, with the rate that -dp/dx = cos(25 t) drives at viscosity 1. The
# amplitudes and phases are those of Womersley's Bessel functions.
test_womersley_flow_from_a_table_of_its_rate() {
    cat >pipe.geo <<'END'
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {Sqrt(0.5), Sqrt(0.5), 0};
Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1};
Curve Loop(1) = {1:3}; Plane Surface(1) = {1}; Transfinite Curve{1:3} = 2;
Physical Curve("wall") = {2}; Physical Curve("mirrors") = {1, 3}; Physical Surface("fluid") = {1};
END
    gmsh -2 -order 5 -v 1 pipe.geo -o pipe.msh
    aledg-mesh gmsh pipe.msh | aledg-mesh extrude -n 3 --upper 6 -o mesh.nc
    awk 'BEGIN { degree = atan2(1, 1)/45
        for (a = 0; a <= 360; a += 10) printf "%.12g,%.9g\n", a*degree/25, 0.09495271*cos((a - 71.353)*degree) }' >rate.csv
    { cat "$COMMON/pipe.ini" && printf '[table Q]\nfile = rate.csv\nperiodic = yes\n'; } >pipe.ini
    aledg-run -q pipe.ini mesh.nc -o run.nc -s flow.viscosity=1 -s 'boundary zmin.rate=Q(t)/8' \
        -s 'boundary mirrors.type=slip' -s 'probe axis.point=0,0,5' -s space.degree=4 \
        -s time.end=0.5 -s 'boundary end.type=wall' -s 'boundary end.where=z > 4 && nx*x + ny*y > 0.5'
    assert_below "$(aledg-probe run.nc | harmonic w 0.04641839 -89.852)" 2e-3
    assert_below "$(aledg-probe run.nc | harmonic p 1 0)" 2e-3
    assert_below "$(aledg-force run.nc -b end | harmonic fz 0.2928780 -40.382)" 2e-3 # 0.1864519 pi/2
}

# An outlet's pressure makes it try whether that drives a faster flow.
test_the_check_foresees_the_speed() {
    local rate
    for rate in '4*sin(t/2)^8' '3 - sin(t)' '3 + sin(t)'; do
        aledg-run --check "$COMMON/duct.ini" "$COMMON/square.nc" -s time.end=10 -s 'boundary xmax.p=5' \
            -s flow.viscosity=0.01 -s "boundary xmin.rate=$rate" >forecast
        assert_close "$(value_of speed forecast)" 6 0.02
        assert_close "$(value_of reynolds forecast)" 1200 0.02
    done
}

test_bad_inflows_are_refused() {
    local run=(aledg-run "$COMMON/duct.ini" "$COMMON/square.nc" -s time.end=1 -o run.nc)
    assert_error 1 "the inflow 'jet' gets no face" "${run[@]}" '-sboundary jet.'{type=inflow,rate=1,'where=x > 9'}
    assert_error 1 'rate: the value is infinite at t = 0' "${run[@]}" -s 'boundary xmin.rate=1/t'
    aledg-mesh annulus -n 2,8 --radii 1,2 -o ring.nc
    sed 's/xmin/in/; s/xmax/out/' "$COMMON/duct.ini" >ring.ini
    assert_error 1 'walls brake its piece at' aledg-run ring.ini ring.nc -s time.end=1 -o run.nc \
        -s 'boundary in.where=hypot(x, y) < 1.5 || x > 1' -s 'boundary out.where=x < -1'
}

# The reference pressure samples the boundary before the first step does.
test_a_slot_keeps_its_rate_at_any_level_of_pressure() {
    sed '/^rate/d; s/inflow/velocity\nu = abs(y - 0.43) < 0.05/' "$COMMON/duct.ini" >case.ini
    aledg-run -q case.ini "$COMMON/square.nc" -s time.end=0.01 -s 'boundary xmax.p=1000' -o run.nc
    assert_close "$(flux xmin rate)" -0.1 1e-6
}

run_tests "$@"
