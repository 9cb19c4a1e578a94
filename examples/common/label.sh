#!/bin/bash
# label.sh 'COLUMN...' COMMAND...: the command's table, whose first column names runs such as
# runs/space_coupled_3.nc, with the words after the first as columns in its place.
# An order of convergence is kept only between runs that differ in their last word alone.
set -euo pipefail

"${@:2}" | awk -F '\t' -v OFS='\t' -v columns="$1" '
    NR == 1 {
        for (i = 1; i <= NF; i++) is_order[i] = $i ~ /^order_/
        gsub(/ +/, OFS, columns)
        $1 = "# " columns
    }
    NR > 1 {
        sub(/^(.*\/)?[^_]*_/, "", $1)
        sub(/\.[a-z]*$/, "", $1)
        series = $1
        sub(/[^_]*$/, "", series)
        for (i = 1; i <= NF; i++) if (is_order[i] && series != last_series) $i = "nan"
        last_series = series
        gsub(/_/, OFS, $1)
    }
    { print }'
