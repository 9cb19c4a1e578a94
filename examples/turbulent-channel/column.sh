#!/bin/bash
# column.sh NAME TABLE: y_plus and that column.
set -euo pipefail

awk -v name="$1" 'NR == 1 { for (i = 2; i <= NF; i++) if ($i == name) column = i - 1; next }
    { print $2, $column }' "$2"
