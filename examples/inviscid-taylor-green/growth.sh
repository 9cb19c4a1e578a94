#!/bin/bash
# growth.sh RUN...: how far each run came, and its largest and last energy over its first.
set -euo pipefail

printf '# file\tsteps\ttime\tlargest_energy\tlast_energy\n'
for run; do
    aledg-energy "$run" | awk -F '\t' -v run="$run" '
        NR == 2 { first = $2 }
        NR > 1 { time = $1; last = $2; if (last > largest) largest = last }
        END { printf "%s\t%d\t%.10g\t%.10g\t%.10g\n", run, NR - 2, time, largest / first, last / first }'
done
