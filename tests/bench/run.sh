#!/bin/bash
# `make bench`: one table of figures beside their limits, then the speed of each operator.
#
#   PARTS    some of: speed steady scaling solvers cluster builds cylinder bodies viscosity operators
#   WORKS    some of the runs that the part `speed` times; works.sh lists them
#   BASE     a commit, which is built and timed in turn with this build
#   PEER     a folder of programs, named after works, that solve them with another code
#   RANKS    ranks of the timed runs; the limits are for 2
#   ROUNDS   timed runs of each case, taken in turn
#   DNS      the spectral Taylor-Green energy (columns time, energy), to check that run
#
# All parts take up to an hour, and twice that with BASE. Run nothing else meanwhile.
# aledg-performance(7) explains the figures.
set -euo pipefail
here=$(dirname "$0")
. "$here/common.sh"

if [[ -n ${BASE:-} ]]; then
    folder=$ALEDG_BUILD/base/$(git -C "$ROOT" rev-parse --verify "$BASE^{commit}")
    mkdir -p "$folder"
    git -C "$ROOT" archive "$BASE" | tar -x -C "$folder"
    MAKEFLAGS='' make -s -j"$(nproc)" -C "$folder" bin/aledg-run >/dev/null
    export BASE_BIN=$folder/bin
fi

parts=${PARTS:-speed steady scaling solvers cluster builds cylinder bodies viscosity operators}
printf '%-66s %12s  %s\n' figure value limit
for part in $parts; do
    [[ $part == operators ]] && continue
    "$here/$part.sh" | awk -F '\t' '!/^#/ {
        split($3, limit, " ")
        missed = limit[1] == "<=" && !($2 <= limit[2]) || limit[1] == ">=" && !($2 >= limit[2])
        printf "%-66s %12s  %s%s\n", $1, $2, $3, missed ? "  MISSED" : ""
        fflush()
    }'
done
if [[ " $parts " == *" operators "* ]]; then
    printf '\nMillions of unknowns per second, on %s ranks\n' "$RANKS"
    on_ranks "$RANKS" "$PROGRAMS/operators"
fi
