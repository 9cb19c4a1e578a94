#!/bin/bash
# summary.sh PROFILE...: for each, Re_tau, the bulk and centreline velocities, and the peaks.
set -euo pipefail

printf '# file\tre_tau\tbulk\tcentre\tu_rms\tv_rms\tw_rms\tminus_uv\n'
for profile; do
    awk -v file="$profile" '
        NR > 1 {
            bulk += ($1 - y) * ($3 + u) / 2
            y = $1; re_tau = $2; u = $3
            for (i = 4; i <= 7; i++) if ($i > peak[i]) peak[i] = $i
        }
        END {
            printf "%s\t%.1f\t%.2f\t%.2f\t%.3f\t%.3f\t%.3f\t%.3f\n", file, re_tau, bulk, u,
                peak[4], peak[5], peak[6], peak[7]
        }' "$profile"
done
