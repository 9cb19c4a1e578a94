#!/bin/bash
# wall-units.sh MEAN: the profile in wall units, with both halves of the channel averaged. The force
# that holds the bulk velocity is the square of the friction velocity.
set -euo pipefail

force=$(aledg-log "$1" | awk 'NR == 1 { while ($(column + 1) != "bulk_fx") column++ } END { print $column }')
aledg-mean "$1" --profile y --points 801 | awk -v force="$force" -v OFS='\t' '
    function both(column, sign) { return (value[row, column] + sign * value[rows + 1 - row, column]) / 2 }
    NR > 1 { rows++; for (column = 1; column <= NF; column++) value[rows, column] = $column }
    END {
        print "# y", "y_plus", "u", "u_rms", "v_rms", "w_rms", "minus_uv"
        for (row = 1; 2 * row <= rows + 1; row++)
            print 1 + value[row, 1], (1 + value[row, 1]) * sqrt(force) * 2792.7, both(2, 1) / sqrt(force),
                sqrt(both(6, 1) / force), sqrt(both(7, 1) / force), sqrt(both(8, 1) / force),
                -both(9, -1) / force
    }'
