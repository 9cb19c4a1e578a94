#!/bin/bash
# Steady flows on one rank: three jobs beside a march by hand, and the growth of time and memory.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$SCRATCH"

examples=$ROOT/examples

# measure PROGRAM ARGUMENT...: the seconds and the peak bytes of a run.
measure() {
    rm -f run.nc*
    /usr/bin/time -o measured -f '%e %M' "$1" -q "${@:2}" -o run.nc 2>warnings
    awk '{ print $1, 1024 * $2 }' measured
}

# job NAME CASE END DT [SETTING]...: on mesh.nc. By hand is pressure correction in steps of DT.
job() {
    local steady by_hand march
    grep -v '^steady' "$2" >march.ini
    read -r steady _ < <(measure aledg-run "$2" mesh.nc "${@:5}")
    row "$1, steady: seconds" "$steady"
    [[ -n ${BASE_BIN:-} ]] || return 0
    read -r by_hand _ < <(measure "$BASE_BIN/aledg-run" march.ini mesh.nc "${@:5}" -s "time.end=$3" \
        -s "time.dt=$4" -s time.scheme=pressure-correction -s time.convection=linearized)
    row "  over the base's march by hand, of $by_hand s" "$(calculate "$steady / $by_hand")" '<= 0.333'
    read -r march _ < <(measure aledg-run march.ini mesh.nc "${@:5}" -s "time.end=$3")
    row "  a march at the defaults, of $march s, over that" "$(calculate "$march / $by_hand")" '<= 2'
}

# growth SMALL LARGE DEGREE: the cavity at Re 100, on boxes of so many cells.
growth() {
    local cells seconds=() unknowns=() time bytes case=("$examples/cavity/cavity.ini" mesh.nc
        -s flow.viscosity=0.01 -s "space.degree=$3")
    for cells in "$1" "$2"; do
        aledg-mesh box -n "$cells" -o mesh.nc
        read -r time bytes < <(measure aledg-run "${case[@]}")
        seconds+=("$time") unknowns+=("$(aledg-run --check "${case[@]}" | value_of dofs)")
    done
    row "Cavity on $1 and $2 cells, ${seconds[0]} and $time s: at 10 times" \
        "$(calculate "10 * $time / ${seconds[0]} * ${unknowns[0]} / ${unknowns[1]}")" '<= 15'
    [[ $2 != *,*,* ]] || row "  bytes per unknown at degree $3" "$(calculate "$bytes / ${unknowns[1]}")" '<= 1000'
}

example_mesh cavity
job Cavity "$examples/cavity/cavity.ini" 150 0.1
example_mesh backward-step
job 'Backward step' "$examples/backward-step/step.ini" 400 0.2
gmsh -2 -order 4 -v 2 "$examples/airfoil/c-grid.geo" -o c-grid.msh
aledg-mesh gmsh c-grid.msh -o mesh.nc
job 'Airfoil on the C-grid' "$examples/airfoil/airfoil.ini" 20 0.05 -s space.degree=4 -s constants.angle=4
growth 32,32 101,101 3
growth 6,6,6 13,13,13 3
