#!/bin/bash
# The cost per unknown and step of a moving 3D flow: over degrees, sizes and ranks; and its memory.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$SCRATCH"

unknowns() { aledg-run --check "$@" -s constants.A=0 | value_of dofs; }

# cost RANKS STEPS CASE MESH DEGREE: nanoseconds per unknown and step, at a Courant number of 0.2.
# Each rank leaves its peak memory in the file peaks.
cost() {
    local problem=("$3" "$4" -s "space.degree=$5" -s flow.viscosity=1/1600) dt
    dt=$(aledg-run --check "${problem[@]}" -s constants.A=0 | value_of first_dt)
    rm -f run.nc* peaks
    on_ranks "$1" time -a -o peaks -f %M aledg-run -q "${problem[@]}" -s "time.dt=$dt" \
        -s "time.end=$2*$dt" -o run.nc
    calculate "1e9 * $(step_seconds run.nc) / $(unknowns "${problem[@]}")"
}

bytes_per_unknown() { calculate "1024 * $(awk '{ sum += $1 } END { print sum }' peaks) / $(unknowns "$@")"; }

spread() { sort -g | awk 'NR == 1 { least = $1 } END { printf "%.3g", $1 / least }'; }

# About a million unknowns at each degree, with odd numbers of cells.
cells=([3]=17 [4]=13 [5]=11 [6]=9 [7]=9 [8]=7 [9]=7)
for degree in "${!cells[@]}"; do
    mesh=$(cube "${cells[degree]}")
    cost "$RANKS" 20 taylor-green "$mesh" "$degree" >nanoseconds
    row "degree $degree, ${cells[degree]}^3 cells: ns per unknown and step" "$(cat nanoseconds)"
    awk 1 nanoseconds >>boxes
    ((degree > 7)) || row "degree $degree: bytes per unknown" \
        "$(bytes_per_unknown taylor-green "$mesh" -s "space.degree=$degree")" '<= 400'
done
row 'degrees 3 to 9 on boxes: largest cost over least' "$(spread <boxes)" '<= 2'

hard_meshes
aledg-mesh refine hexahedra.nc -o refined.nc
for degree in 3 5 7 9; do
    cost "$RANKS" 20 beltrami "$( ((degree == 3)) && echo refined.nc || echo hexahedra.nc)" $degree >nanoseconds
    row "degree $degree, unstructured: ns per unknown and step" "$(cat nanoseconds)"
    awk 1 nanoseconds >>unstructured
done
row 'degrees 3 to 9, unstructured: largest cost over least' "$(spread <unstructured)" '<= 2'

# ratio 'ARGUMENTS' 'ARGUMENTS': of two costs, each the least of rounds that take them in turn.
ratio() {
    local first second round
    read -ra first <<<"$1"
    read -ra second <<<"$2"
    for ((round = 0; round < ROUNDS; round++)); do
        echo "$(cost "${second[@]}") $(cost "${first[@]}")"
    done | awk 'NR == 1 || $1 < below { below = $1 } NR == 1 || $2 < above { above = $2 }
                END { printf "%.3g", above / below }'
}

# tenfold NAME SMALL_MESH LARGE_MESH LIMIT
tenfold() {
    row "ten times the cells, $1: cost ratio" \
        "$(ratio "$RANKS 10 taylor-green $3 3" "$RANKS 20 taylor-green $2 3")" "<= $4"
}

tenfold 'from 8^3' "$(cube 8)" "$(cube 16 16 20)" 1.3
tenfold 'from 10^6 unknowns' "$(cube 16 16 18)" "$(cube 36)" 1.2
row '36^3 cells, ten steps: GB' \
    "$(awk '{ sum += $1 } END { printf "%.3g", sum * 1024 / 1e9 }' peaks)" '<= 4.3'

for degree in 3 7; do
    run="25 taylor-green $(cube $((degree == 3 ? 16 : 8))) $degree"
    row "degree $degree, a million unknowns: speed on two ranks over one" "$(ratio "1 $run" "2 $run")" '>= 1.8'
done
