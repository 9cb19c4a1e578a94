#!/bin/bash
# Sixteen ranks over TCP on one machine: iterations, memory and traffic. Nothing here is timed.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$SCRATCH"
export OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo

for count in 1 16; do
    ranks $count time -a -o peaks-$count -f %M aledg-run -q taylor-green "$(cube 32)" \
        -s time.dt=0.005 -s time.end=0.05 -o $count.nc </dev/null
    aledg-log $count.nc >log-$count
    rm $count.nc*
done
total() { table_column "$1_iterations" "$2" | awk '{ sum += $1 } END { print sum }'; }
for kind in pressure viscous penalty; do
    row "32^3 cells: $kind iterations on 16 ranks over one" \
        "$(calculate "$(total $kind log-16) / $(total $kind log-1)")" '<= 1.1'
done
row '32^3 cells: largest memory of 16 ranks over that of one' \
    "$(calculate "$(sort -g peaks-16 | tail -n 1) / $(cat peaks-1)")" '<= 0.125'

ranks 16 "$PROGRAMS/traffic" "$TAYLOR_GREEN" "$(cube 16)" time.dt=0.01 time.end=0.25 </dev/null |
    sed 's/^/16^3 cells on 16 ranks: /'
