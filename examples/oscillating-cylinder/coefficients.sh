#!/bin/bash
# coefficients.sh RUN: Morison's coefficients. With v = -cos(w t), the first harmonic of
# -cd |v| v / 2 - ci (pi / 4) dv/dt is cd 4 / (3 pi) cos(w t) - ci (pi w / 4) sin(w t).
set -euo pipefail

aledg-force "$1" -b cylinder | awk -v column=fx -v period=5 -f "$(dirname "$0")/../common/fourier.awk" |
    awk '{ pi = atan2(0, -1); print "# cd\tci"; print $1 * 3 * pi / 4 "\t" (-$2 * 10 / pi^2) }'
