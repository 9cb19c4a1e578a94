#!/bin/bash
# Work A with AVX2 alone, and built by clang, over its time with this build.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$SCRATCH"

work_a() { best_seconds taylor-green "$(cube 8)" -s time.dt=0.02 -s time.end=10; }

# compare NAME SETTING
compare() {
    local folder=$ALEDG_BUILD/$1
    MAKEFLAGS='' make -s -j"$(nproc)" -C "$ROOT" BUILD="$folder" "$2" "$folder/bin/aledg-run" >/dev/null
    row "work A: time with $2 over this build" \
        "$(calculate "$(PATH=$folder/bin:$PATH work_a) / $(work_a)")" '<= 1.7'
}

compare avx2 ARCH=x86-64-v3
if command -v clang >/dev/null; then
    compare clang CC=clang
else
    row 'work A: time with CC=clang over this build' 'no clang'
fi
