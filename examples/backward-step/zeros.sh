#!/bin/bash
# zeros.sh RUN: where the wall shear changes sign, beyond the eddy in the step's corner.
set -euo pipefail

printf '# wall\tx\n'
for wall in ymin ymax; do
    aledg-surface "$1" -b $wall | awk '!/^#/ && $2 > 1 { print $2, $10 }' | sort -g |
        awk -v wall=$wall 'shear * $2 < 0 { printf "%s\t%.4f\n", wall, x - shear * ($1 - x) / ($2 - shear) }
                           { x = $1; shear = $2 }'
done
