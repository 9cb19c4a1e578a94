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

small=$(cost "$RANKS" 100 taylor-green "$(cube 8)" 3)
row 'ten times the cells, from 8^3: cost ratio' \
    "$(calculate "$(cost "$RANKS" 30 taylor-green "$(cube 16 16 20)" 3) / $small")" '<= 1.3'
medium=$(cost "$RANKS" 30 taylor-green "$(cube 16 16 13)" 3)
large=$(cost "$RANKS" 10 taylor-green "$(cube 32)" 3)
row 'ten times the cells, up to 32^3: cost ratio' "$(calculate "$large / $medium")" '<= 1.3'
row '32^3 cells, ten steps: GB' \
    "$(awk '{ sum += $1 } END { printf "%.3g", sum * 1024 / 1e9 }' peaks)" '<= 3'

for degree in 3 7; do
    mesh=$(cube $((degree == 3 ? 16 : 8)))
    row "degree $degree, a million unknowns: speed on two ranks over one" \
        "$(calculate "$(cost 1 25 taylor-green "$mesh" $degree) / $(cost 2 25 taylor-green "$mesh" $degree)")" '>= 1.8'
done
