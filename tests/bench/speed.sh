#!/bin/bash
# Whole runs, in turn with an earlier build (BASE_BIN) and with another code's (PEER).
set -euo pipefail
. "$(dirname "$0")/common.sh"
. "$(dirname "$0")/works.sh"
cd "$SCRATCH"

# timed FILE COMMAND...: adds its wall time to the file.
timed() {
    local start=$EPOCHREALTIME
    "${@:2}"
    awk -v start="$start" -v end="$EPOCHREALTIME" 'BEGIN { print end - start }' >>"$1"
}

# solve WHO PROGRAM ARGUMENT...: leaves WHO.seconds, WHO.peaks and WHO.figure.
solve() {
    rm -f run.nc* "$1.peaks"
    timed "$1.seconds" on_ranks "$RANKS" time -a -o "$1.peaks" -f %M "$2" -q "${@:3}" -o run.nc
    "${figure[@]}" >"$1.figure"
}

median() { sort -g | awk '{ value[NR] = $1 } END { printf "%.3g", value[int((NR + 1) / 2)] }'; }
ratio_to() { paste ours.seconds "$1.seconds" | awk '{ print $1 / $2 }' | median; }
megabytes() { sort -g "$1.peaks" | awk 'END { printf "%.0f", $1 / 1024 }'; }

report() {
    row "$title$2: seconds" "$(median <"$1.seconds")" \
        "$(megabytes "$1") MB a rank; ${figure[0]//_/ } $(awk '{ printf /^[-0-9]/ ? "%.7g" : "%s", $0 }' "$1.figure")"
}

# The first release knows no accuracy, and gets the settings that were found for it by hand.
needs_tuning() { ! "$BASE_BIN/aledg-run" --check vortex square.nc -s time.accuracy=0 &>/dev/null; }

aledg-mesh box -n 2,2 --lower -0.5 --upper 0.5 -o square.nc
base_tunes_itself=false
[[ -z ${BASE_BIN:-} ]] || needs_tuning || base_tunes_itself=true
for name in $WORKS; do
    work "$name"
    if $base_tunes_itself; then tuned=("${problem[@]}") limit=''; fi
    rm -f ./*.seconds
    for ((round = 0; round < ROUNDS; round++)); do
        solve ours aledg-run "${problem[@]}"
        [[ -z ${BASE_BIN:-} ]] || solve base "$BASE_BIN/aledg-run" "${tuned[@]}"
        [[ -z ${PEER:-} || ! -x $PEER/$name ]] || timed peer.seconds "$PEER/$name" >peer.says </dev/null
    done
    report ours ''
    [[ -z $bound ]] || row "$title: ${figure[0]//_/ }" "$(cat ours.figure)" "<= $bound"
    if [[ -e base.seconds ]]; then
        report base ", $BASE"
        row "$title: time over that of $BASE" "$(ratio_to base)" "${limit:+<= $limit}"
    fi
    if [[ -e peer.seconds ]]; then
        row "$title, the peer: seconds" "$(median <peer.seconds)" "$(tail -n 1 peer.says)"
        row "$title: time over the peer's" "$(ratio_to peer)" "${peer_limit:+<= $peer_limit}"
    fi
done
