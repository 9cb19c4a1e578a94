#!/bin/bash
# polar.sh RUN...: drag and lift, along the stream and across it. A run's name ends in its angle.
set -euo pipefail

printf '# angle\tdrag\tlift\n'
for run; do
    angle=${run##*_}
    aledg-force "$run" -b airfoil | awk -v angle="${angle%.nc}" '
        { fx = $2; fy = $3 }
        END {
            alpha = angle * atan2(0, -1) / 180
            printf "%g\t%.5f\t%.5f\n", angle, fx * cos(alpha) + fy * sin(alpha), fy * cos(alpha) - fx * sin(alpha)
        }'
done
