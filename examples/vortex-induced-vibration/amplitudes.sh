#!/bin/bash
# amplitudes.sh RUN...: half the range of the cylinder's displacement after t = 65.
set -euo pipefail

printf '# file\tamplitude\n'
for run; do
    aledg-force "$run" -b cylinder | awk -v run="$run" '
        NR == 1 { for (i = 2; i <= NF; i++) if ($i == "dy") dy = i - 1; next }
        $1 > 65 { if ($dy > high) high = $dy; if ($dy < low) low = $dy }
        END { print run "\t" (high - low) / 2 }'
done
