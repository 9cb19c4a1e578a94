#!/bin/bash
# Case 2D-3 of examples/cylinder: how far its values are from the published ones, and its time.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$SCRATCH"

example=$ROOT/examples/cylinder
cp "$example"/{2d-3.ini,values.sh} .
start=$EPOCHREALTIME
make -s -f "$example/Makefile" ROOT="$ROOT" RANKS="$RANKS" ALEDG_BIN="${ALEDG_BIN:-$ROOT/bin}" \
    RUN_FLAGS=-q 2d-3.tsv >/dev/null
seconds=$(calculate "$EPOCHREALTIME - $start")

# deviation ROW LIMIT
deviation() {
    row "Cylinder 2D-3, $(table_cell quantity "$1" 2d-3.tsv) $(table_cell value "$1" 2d-3.tsv): % off" \
        "$(calculate "abs($(table_cell deviation_percent "$1" 2d-3.tsv))")" "<= $2"
}

deviation 1 0.1
deviation 2 1
deviation 3 0.5
row "Cylinder 2D-3: seconds on $RANKS ranks" "$seconds" '<= 300'
