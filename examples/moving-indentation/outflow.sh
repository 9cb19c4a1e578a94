#!/bin/bash
# outflow.sh RUN: the flux through the outlet in each frame, by the trapezoidal rule, beside the
# inflow plus what the wall displaces. The indentation's area is 10.5 times its height.
set -euo pipefail

aledg-probe "$1" --line 18,0:18,1 -n 401 | awk -F '\t' '
    NR == 1 { print "# time\toutflow\texact"; pi = atan2(0, -1); next }
    { flux += $5 / ($3 == 0 || $3 == 1 ? 800 : 400) }
    $3 == 1 { print $1 "\t" flux "\t" 1 + 10.5 * 0.38 * pi / 27 * sin(2 * pi * $1 / 27); flux = 0 }'
