#!/bin/bash
# coefficients.sh RUN...: added mass and damping. The force is pi A w^2 (Ca sin(w t) - Cv cos(w t)).
set -euo pipefail

printf '# file\tCa\tCv\n'
for run; do
    aledg-force "$run" -b inner | awk -v column=fx -v period=1 -f "$(dirname "$0")/../common/fourier.awk" |
        awk -v run="$run" '{ unit = 0.004 * atan2(0, -1)^3; print run "\t" $2 / unit "\t" (-$1 / unit) }'
done
