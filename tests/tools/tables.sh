#!/bin/bash
# [table] sections. Between slip walls a fluid takes on the speed of its inlet, or the integral of its
# force, exactly in space.
# shellcheck disable=SC2016
. "$(dirname "$0")/harness.sh"

set_up() {
    aledg-mesh box -n 2,2 --periodic x -o ring.nc
    printf '%s\n' '[table Q]' 'file = pump data.csv' '[flow]' 'viscosity = 0.01' 'fx = Q(t)' \
        '[boundary *]' 'type = slip' '[space]' 'degree = 2' '[time]' 'end = 1' >forced.ini
}

# tabulate ROWS FROM TO FORMULA: writes the case and its table into the folder "case".
tabulate() {
    mkdir -p case
    cp "$COMMON/forced.ini" case
    awk -v n="$1" -v a="$2" -v b="$3" 'BEGIN { pi = atan2(0, -1); print "t,Q"
        for (i = 0; i < n; i++) { t = a + (b - a) * i / (n - 1); printf "%.15g,%.15g\n", t, '"$4"' } }' \
        >'case/pump data.csv'
}

force() { aledg-run -q case/forced.ini "$COMMON/ring.nc" "$@"; }
speed() { aledg-probe "$@" -p 0.5,0.5 | table_last u; }
steps() { aledg-log "$@" | table_last step; }
value() { awk "BEGIN { printf \"%.15g\", $1 }"; }

# The exact solution fills the levels before t = 0, where the table has no rows.
test_fixed_steps_keep_third_order() {
    tabulate 400 0 1 'sin(3 * t + 1)'
    local dt errors=()
    for dt in 0.01 0.005; do
        force -s 'flow.fx=3*cos(3*t + 1)' -s 'exact.u=Q(t)' -s time.dt=$dt -s time.order=3 -o $dt.nc
    done
    rm -r case
    for dt in 0.01 0.005; do errors+=("$(aledg-err $dt.nc | table_last error_u)"); done
    assert_that 'a / b > 7 && a / b < 9' "${errors[@]}"
}

test_a_dense_table_takes_the_steps_of_its_formula() {
    tabulate 20001 0 1 'sprintf("%.5f", cos(7 * t))'
    force -s 'flow.fx=cos(7*t)' -o formula.nc
    for kind in cubic linear; do
        force -s "table Q.interpolation=$kind" -o table.nc
        assert_near "$(speed table.nc)" "$(value 'sin(7) / 7')" 3e-4
        assert_that 'a < 1.2 * b' "$(steps table.nc)" "$(steps formula.nc)"
    done
}

test_a_narrow_pulse_is_not_stepped_over() {
    tabulate 2 0 1 0
    printf '%s\n' '0 0' '0.61 0' '0.61001 1e4' '0.61002 0' '1 0' >'case/pump data.csv'
    for kind in cubic linear; do
        force -s "table Q.interpolation=$kind" -o run.nc
        assert_close "$(speed run.nc)" 0.1 2e-3
    done
}

test_noise_is_noticed_and_can_be_smoothed() {
    tabulate 5001 0 1 'cos(7 * t) + 0.02 * (i * i % 101 / 100 - 0.5)'
    force --check >facts 2>stderr
    assert_contains stderr 'table Q scatters'
    force -s 'table Q.smooth=0.1' -o run.nc 2>stderr
    assert_lacks stderr scatters
    assert_below "$(steps run.nc)" 300
    assert_near "$(speed run.nc)" "$(value 'sin(7) / 7')" 1e-3
}

test_the_file_may_go() {
    tabulate 41 0 0.4 'cos(5 * pi * t)'
    local same=(-s 'table Q.periodic=yes' -s time.accuracy=1e-4)
    force "${same[@]}" -s time.end=0.3 -s output.interval=0.1 -o first.nc
    rm 'case/pump data.csv'
    assert_error 1 'case/pump data.csv: No such file' force -o lost.nc
    assert_error 1 'No such file' force -s 'table Q.y=3' --from first.nc -o lost.nc
    force "${same[@]}" -s time.end=0.9 --from first.nc -o second.nc
    ranks 2 aledg-run -q --resume first.nc -s time.end=0.9
    for run in first.nc second.nc; do assert_close "$(speed $run)" "$(value '0.2 / 3.14159265')" 2e-3; done
    aledg-vtk first.nc -o first.pvd
    ncdump -v table_Q first.nc | grep -qF '0.4, 1 ;'
}

test_a_run_that_goes_on_needs_no_rows_before_its_start() {
    tabulate 3 0 1 1
    force -o first.nc
    tabulate 3 1 3 t
    assert_error 1 'Q(0) is outside the table, which runs from 1 to 3' force -o lost.nc
    force -s time.end=2 --from first.nc -o second.nc
    assert_error 1 'Q(4) is outside' aledg-run --resume second.nc -s time.end=4
    aledg-run -q --resume second.nc -s time.end=3
    assert_close "$(speed second.nc)" 5 1e-3
    [[ ! -e lost.nc ]]
}

test_tables_serve_constants_profiles_and_motion() {
    tabulate 11 0 1 't * (1 - t)'
    local flow=(-s 'constants.top=Q(0.5)' -s 'flow.viscosity=4*top' -s flow.fx=2
        -s 'boundary *.type=wall' -s 'exact.u=Q(y)' -s 'motion.dy=0.2*Q(y0)*Q(t)' -s space.degree=4)
    ranks 2 aledg-run -q case/forced.ini "$COMMON/ring.nc" "${flow[@]}" -s time.end=0.05 \
        -s time.dt=0.005 -o run.nc
    assert_below "$(aledg-err run.nc | table_last error_u)" 1e-5
    assert_error 1 'is outside the table' force -s 'flow.fx=Q(y + t) > 0' -o run.nc
}

# With the viscosity 1 + T and T = y, the same stress everywhere gives u = log2(1 + y).
test_a_viscosity_from_a_table() {
    tabulate 5 0 1 '1 + t'
    local flow=(-s 'flow.viscosity=Q(min(max(T, 0), 1))' -s flow.fx=0 -s 'scalar T.diffusivity=1'
        -s exact.T=y -s 'exact.u=log2(1 + y)' -s 'boundary *.type=velocity' -s space.degree=4
        -s 'boundary *.values=exact' -s time.end=0.2 -s time.dt=0.02)
    assert_below "$(force "${flow[@]}" | aledg-err | table_last error_u)" 1e-4
    assert_error 1 'is outside the table' force "${flow[@]}" -s 'flow.viscosity=Q(2*T)' -o run.nc
}

test_the_file_is_beside_the_case_or_where_the_shell_is() {
    tabulate 2 0 1 1
    printf 'Pump 7;;\n;t;Flow (l/s)\n0;0;2,0\n1;0,5;n/a\n2;1;2,0\n' | iconv -t UTF-16 >'a – b.csv'
    assert_close "$(force -s 'table Q.file=a – b.csv' 2>stderr | speed)" 2 1e-5
    assert_contains stderr 'a – b.csv:4: warning: this row lacks a value'
    cp 'a – b.csv' 'pump data.csv'
    assert_close "$(force | speed)" 1 1e-5
    assert_close "$(aledg-run -q - "$COMMON/ring.nc" -s 'table Q.y=flow' <case/forced.ini | speed)" 2 1e-5
    assert_error 1 'both here and beside the case' force -s 'table Q.file=pump data.csv' --check
}

test_faults_name_their_line() {
    local file='case/pump data.csv'
    tabulate 5 0 1 t
    assert_error 1 'y goes from 0 to 1' force -s 'table Q.periodic=yes' --check
    assert_error 1 "needs an argument" force -s flow.fx=Q --check
    assert_error 1 'already a function' force -s 'table sin.file=a' --check
    sed -i '2s/0$/n\/a/' "$file"
    assert_error 1 'pump data.csv:2 lacks a value' force --check
    tabulate 5 0 1 t
    echo 1.5,0.1 >>"$file"
    force -s 'table Q.periodic=yes' --check >facts 2>stderr
    assert_contains stderr 'both ends take the mean'
    echo 1.5,7 >>"$file"
    assert_error 1 'pump data.csv:8: x must increase' force --check
    head -c 10000001 /dev/zero | tr '\0' '\n' >"$file"
    assert_error 1 'the limit is 10000000' force --check
    truncate -s $((2 ** 30 + 1)) "$file"
    assert_error 1 'longer than the limit' force --check
}

run_tests "$@"
