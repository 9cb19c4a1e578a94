#!/bin/bash
# reference.sh MEANS STRESSES: the files of Moser, Kim and Mansour, as a table like wall-units.sh's.
set -euo pipefail

awk -v OFS='\t' '
    BEGIN { print "# y", "y_plus", "u", "u_rms", "v_rms", "w_rms", "minus_uv" }
    /^#/ || !NF { next }
    NR == FNR { velocity[$1] = $3; next }
    { print $1, $2, velocity[$1], sqrt($3), sqrt($4), sqrt($5), -$6 }' "$1" "$2"
