#!/bin/bash
# Units, locales, odd names, limits and interruptions change no result and destroy none.
. "$(dirname "$0")/harness.sh"

set_up() {
    aledg-mesh box -n 4,4 --lower -0.5 --upper 0.5 -o square.nc
    cat >scaled.ini <<'END'
[constants]
L = 1
T = 1
[flow]
viscosity = 0.025*L^2/T
[exact]
u = -L/T*sin(2*pi*y/L)*exp(-0.1*pi^2*t/T)
v = L/T*sin(2*pi*x/L)*exp(-0.1*pi^2*t/T)
p = -(L/T)^2*cos(2*pi*x/L)*cos(2*pi*y/L)*exp(-0.2*pi^2*t/T)
[boundary xmax]
type   = traction
values = exact
dx     = 0.1*L*sin(t/T)*cos(pi*y0/L)
[boundary *]
type   = velocity
values = exact
[time]
end    = 0.2*T
dt_max = 0.1*T
END
}

# errors_in_units LENGTH TIME [ARGUMENT]...
errors_in_units() {
    aledg-mesh box -n 4,4 --lower "-$1/2" --upper "$1/2" |
        aledg-run "$COMMON/scaled.ini" -s "constants.L=$1" -s "constants.T=$2" "${@:3}" | aledg-err >errors
    echo "$(table_last error_u errors) $(table_last error_p errors)"
}

test_units_a_million_times_off_give_the_same_relative_errors() {
    for scheme in dual-splitting pressure-correction coupled; do
        read -r velocity pressure < <(errors_in_units 1 1 -s time.scheme=$scheme)
        for units in '1e6 1' '1e-6 1' '1 1e6' '1 1e-6' '1e6 1e-6' '1e-6 1e6'; do
            read -r u p < <(errors_in_units "${units% *}" "${units#* }" -s time.scheme=$scheme)
            assert_close "$u" "$velocity" 1e-3
            assert_close "$p" "$pressure" 1e-3
        done
    done
}

test_units_do_not_matter_in_3d() {
    for size in 1 1e-6 1e6; do
        aledg-mesh box -n 3,3,3 --lower "-pi*$size" --upper "pi*$size" --periodic x,y,z >cube.nc
        printf '%s\n' '[flow]' "viscosity = 0.1*$size" '[exact]' "u = sin(z/$size)*exp(-0.1*t/$size)" \
            "v = cos(z/$size)*exp(-0.1*t/$size)" 'p = 0' '[motion]' "dz = 0.2*t*sin(x0/$size)" \
            '[time]' "end = $size" "dt = $size/20" >case.ini
        aledg-run case.ini cube.nc | aledg-err | table_last error_u
    done | xargs >errors
    read -r plain small large <errors
    assert_close "$small" "$plain" 1e-3
    assert_close "$large" "$plain" 1e-3
}

test_a_locale_with_a_decimal_comma_changes_nothing() {
    printf '%s\n' LC_NUMERIC 'decimal_point ","' 'thousands_sep "."' 'grouping 3;3' 'END LC_NUMERIC' >comma
    localedef -c -i ./comma ./de_XX >/dev/null 2>&1 || [[ -e de_XX/LC_NUMERIC ]]
    solve() {
        aledg-mesh box -n 2,2 --lower -0.5 --upper 0.5 | aledg-run vortex -s time.end=0.05 | aledg-energy | tee table |
            aledg-plot table -x time -y energy --format svg
        cat table
    }
    solve >plain
    unset LC_ALL
    export LOCPATH=$PWD LC_NUMERIC=de_XX
    assert_equal "$(locale decimal_point)" ,
    solve | cmp - plain
}

test_names_stay_text_in_tables_pictures_and_vtk() {
    # shellcheck disable=SC2016 # the point is that nothing expands it
    local name='a`touch hit`$(touch hit)"<b>&'\''|c'
    aledg-run --show vortex | sed "s/^\[boundary outflow\]/[boundary NAME]/" >plain.ini
    while IFS= read -r line; do echo "${line/NAME/"$name"}"; done <plain.ini >"$name.ini"
    aledg-run "$name.ini" "$COMMON/square.nc" -s time.end=0.02 -o "$name.nc"
    aledg-run --resume "$name.nc" -s time.end=0.04
    assert_equal "$(aledg-err "$name.nc" | table_last file)" "$name.nc"
    assert_below 2 "$(aledg-force "$name.nc" -b "$name" | table_rows)"
    aledg-plot field "$name.nc" --title "$name" -o "$name.svg"
    aledg-vtk "$name.nc" -o "$name.pvd"
    /usr/bin/python3 - "$name" <<'END'
import os, sys, xml.etree.ElementTree as xml
name = sys.argv[1]
assert name in "".join(xml.parse(name + ".svg").getroot().itertext())
files = [item.get("file") for item in xml.parse(name + ".pvd").iter("DataSet")]
assert len(files) == 3 and all(map(os.path.exists, files)), files
END
    [[ ! -e hit ]]
}

test_a_closed_pipe_is_reported_on_one_rank_and_on_two() {
    local short=(aledg-run vortex "$COMMON/square.nc" -s time.end=0.02)
    to_closed_pipe() {
        exec 3> >(:)
        wait $!
        "$@" >&3
    }
    assert_error 1 'Broken pipe' to_closed_pipe "${short[@]}"
    assert_error 1 'standard output' to_closed_pipe ranks 2 "${short[@]}"
}

test_a_run_too_large_for_the_memory_is_refused_with_its_need() {
    aledg-mesh box -n 100,100,100 --periodic x,y,z -o cube.nc
    assert_error 1 'GB of memory' aledg-run taylor-green cube.nc -s space.degree=15 -o run.nc
    [[ ! -e run.nc ]]
}

test_an_interrupted_tool_leaves_no_temporary_file() {
    mkdir spool
    mkfifo pipe
    TMPDIR=spool aledg-mesh refine pipe -o fine.nc &
    exec 3>pipe
    head -c 100 "$COMMON/square.nc" >&3
    until [[ $(ls -A spool) ]]; do sleep 0.01; done
    kill $!
    assert_status 143 wait $!
    assert_equal "$(find . -name '.aledg*')" ''
}

test_the_profile_adds_up_and_goes_to_standard_error() {
    aledg-run vortex "$COMMON/square.nc" --profile 2>profile | aledg-err >errors
    assert_near "$(table_column percent profile | awk '{ s += $1 } END { print s - $1 }')" 100 1
    assert_equal "$(value_of coupled profile | cut -f 1)" 0.0000
    assert_below 0 "$(value_of pressure profile | cut -f 1)"
}

run_tests "$@"
