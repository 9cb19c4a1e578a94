#!/bin/bash
# tables.sh RUN: the steps, series and fields of a run, in the columns of the first release.
set -euo pipefail
aledg-log "$1" | cut -f 1-4
aledg-energy "$1" | cut -f 1,2,4,6
aledg-probe "$1" | cut -f 1,5,6,8
aledg-probe "$1" -p 1.3,0.3 -p 1.1,0.9 | cut -f 1,5,6,8
if [[ $(aledg-mesh info "$1") == *inner* ]]; then
    aledg-force "$1" -b inner | cut -f 1-3,7,20,23,24,27
else
    aledg-force "$1" -b ymin | cut -f 1-3,7
fi
