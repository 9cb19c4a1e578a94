#!/bin/bash
# The time of a Taylor-Green run with AVX2 alone, and built by clang, over that with this build.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$SCRATCH"

run_seconds() { best_seconds taylor-green "$(cube 8)" -s time.dt=0.02 -s time.end=10; }

# compare NAME SETTING
compare() {
    local folder=$ALEDG_BUILD/$1
    MAKEFLAGS='' make -s -j"$(nproc)" -C "$ROOT" BUILD="$folder" "$2" "$folder/bin/aledg-run" >/dev/null
    row "8^3 cells, k = 3: time with $2 over this build" \
        "$(calculate "$(PATH=$folder/bin:$PATH run_seconds) / $(run_seconds)")" '<= 1.7'
}

compare avx2 ARCH=x86-64-v3
if command -v clang >/dev/null; then
    compare clang CC=clang
else
    row '8^3 cells, k = 3: time with CC=clang over this build' 'no clang'
fi
