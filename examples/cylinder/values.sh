#!/bin/bash
# values.sh RUN...: a table of the benchmark's quantities beside the published ones. The name of a
# run, such as runs/2d-1.nc, says which case it is.
set -euo pipefail

# coefficients RUN SCALE: time, drag and lift. The scale is 2 / (U^2 D), and in 3D also by the span.
coefficients() {
    aledg-force "$1" -b cylinder | awk "NR > 1 { printf \"%s %.12g %.12g\n\", \$1, \$2 * $2, \$3 * $2 }"
}

final() { awk 'END { print "drag", $2; print "lift", $3 }'; }

# largest FROM: the maxima after that time.
largest() {
    awk -v from="$1" '$1 >= from { if ($2 > drag) drag = $2; if ($3 > lift) lift = $3 }
                      END { print "max_drag", drag; print "max_lift", lift }'
}

# D / (U T), from the last two times at which the lift rises through 0.
strouhal() {
    awk 'lift < 0 && $3 >= 0 { before = last; last = $1 - $3 * ($1 - time) / ($3 - lift) }
         { time = $1; lift = $3 }
         END { printf "strouhal %.9g\n", 0.1 / (last - before) }'
}

pressure_difference() {
    aledg-probe "$1" --point 0.15,0.2 --point 0.25,0.2 |
        awk '{ front = back; back = $8 } END { printf "pressure_difference %.9g\n", front - back }'
}

# beside CASE PUBLISHED...: makes a row of each line "quantity value".
beside() {
    awk -v name="$1" -v list="${*:2}" 'BEGIN { split(list, published) }
        { printf "%s\t%s\t%.7g\t%s\t%.2g\n", name, $1, $2, published[NR], 100 * ($2 / published[NR] - 1) }'
}

printf '# case\tquantity\tvalue\tpublished\tdeviation_percent\n'
for run; do
    name=$(basename "$run" .nc)
    case $name in
    2d-1) { coefficients "$run" 500 | final && pressure_difference "$run"; } |
        beside "$name" 5.57953523 0.01061895 0.11752017 ;;
    2d-2) { coefficients "$run" 20 | largest 7.5 && coefficients "$run" 20 | strouhal; } |
        beside "$name" 3.22739 0.98657 0.30184 ;;
    2d-3) { coefficients "$run" 20 | largest 0 && pressure_difference "$run"; } |
        beside "$name" 2.95092 0.47789 -0.11162 ;;
    3d-1z) coefficients "$run" '500 / 0.205' | final | beside "$name" 6.18533 0.009401 ;;
    *) echo "values.sh: $run is not named after a case" >&2 && exit 1 ;;
    esac
done
