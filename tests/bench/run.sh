#!/bin/bash
# `make bench`: one table of figures beside their limits, then the speed of each operator.
#
#   PARTS    some of: speed scaling solvers cluster builds cylinder bodies operators
#   RANKS    ranks of the timed runs; the limits are for 2
#   ROUNDS   timed runs of each case, of which the best counts
#   DNS      the spectral Taylor-Green energy (columns time, energy), for the run of degree 9
#
# All parts take about ten minutes. Run nothing else meanwhile. aledg-performance(7) explains the
# figures.
set -euo pipefail
here=$(dirname "$0")
. "$here/common.sh"

parts=${PARTS:-speed scaling solvers cluster builds cylinder bodies operators}
printf '%-66s %12s  %s\n' figure value limit
for part in $parts; do
    [[ $part == operators ]] && continue
    "$here/$part.sh" | awk -F '\t' '!/^#/ {
        split($3, limit, " ")
        missed = limit[1] == "<=" && !($2 <= limit[2]) || limit[1] == ">=" && !($2 >= limit[2])
        printf "%-66s %12s  %s%s\n", $1, $2, $3, missed ? "  MISSED" : ""
        fflush()
    }'
done
if [[ " $parts " == *" operators "* ]]; then
    printf '\nMillions of unknowns per second, on %s ranks\n' "$RANKS"
    on_ranks "$RANKS" "$PROGRAMS/operators"
fi
