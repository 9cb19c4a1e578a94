#!/bin/bash
# The Taylor-Green vortex to t = 10, against the times of ExaDG and Nek5000 in yardsticks.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$SCRATCH"

# The best of several, like the runs: a slow yardstick would flatter them.
yardstick() {
    local round
    for ((round = 0; round < ROUNDS; round++)); do on_ranks "$RANKS" "$PROGRAMS/yardstick"; done |
        sort -g | sed -n 1p
}

# compare NAME PEER YARDSTICKS FRACTION ARGUMENT...: the limit is that fraction of the peer's time.
compare() {
    local before after seconds
    before=$(yardstick)
    seconds=$(best_seconds taylor-green "${@:5}" -s time.end=10)
    after=$(yardstick)
    row "$1: seconds" "$(calculate "$seconds")" "with a yardstick of $before to $after s"
    row "$1: yardsticks" "$(calculate "2 * $seconds / ($before + $after)")" \
        "<= $(calculate "$3 * $4") ($2 takes $3)"
}

# last_energy NAME ENERGY: the value is ExaDG's, at commit 154358d20.
last_energy() {
    row "$1: relative difference from ExaDG in E(10)" \
        "$(calculate "abs($(aledg-energy run.nc | table_last energy) / $2 - 1)")" '<= 1e-4'
}

largest_difference_from_dns() {
    aledg-energy run.nc | awk '
        /^#/ { next }
        NR == FNR { time[++n] = $1; energy[n] = $2; next }
        {
            while (i < n - 1 && (i < 1 || time[i + 1] < $1)) i++
            slope = (energy[i + 1] - energy[i]) / (time[i + 1] - time[i])
            difference = $2 - energy[i] - slope * ($1 - time[i])
            if (difference^2 > largest^2) largest = difference
        }
        END { printf "%.3g", sqrt(largest^2) }' "$DNS" -
}

compare '8^3 cells, k = 3' ExaDG 113 1/3 "$(cube 8)" -s time.dt=0.02
last_energy '8^3 cells, k = 3' 0.0623188548
compare '8^3 cells, k = 3, mesh at rest' ExaDG 47 1/2 "$(cube 8)" -s time.dt=0.02 -s constants.A=0
compare '4^3 cells, k = 7' ExaDG 457 1/5 "$(cube 4)" -s space.degree=7 -s time.dt=0.0125
last_energy '4^3 cells, k = 7' 0.066247

read -r cells settings < <(make -s -C "$ROOT/examples/taylor-green" bench-settings)
read -r -a settings <<<"$settings"
compare "$cells^3 cells, k = 9" Nek5000 310 1 "$(cube "$cells")" "${settings[@]}"
difference='not checked'
[[ -z ${DNS:-} ]] || difference=$(largest_difference_from_dns)
row "$cells^3 cells, k = 9: largest difference in E(t) from the file DNS" \
    "$difference" "${DNS:+<= }0.0066"
