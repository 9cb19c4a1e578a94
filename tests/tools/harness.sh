# shellcheck shell=bash
# What pipeline tests share. A test file reads:
#
#     #!/bin/bash
#     . "$(dirname "$0")/harness.sh"
#
#     test_a_box_has_its_cells() {
#         aledg-mesh box -n 2,3 | aledg-mesh info >facts
#         assert_equal "$(value_of cells facts)" 6
#     }
#
#     run_tests "$@"
#
# Each test_ function runs in an empty folder of its own, with the tools on PATH, and fails at its
# first failing command, also one within $(...).
# `bash tests/tools/NAME.sh [TEST]...` runs a file, or some of its tests.
# A function named set_up, if there is one, runs once before them in the folder $COMMON.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT
export ROOT COMMON=$SCRATCH/common LC_ALL=C
export ALEDG_BUILD=${ALEDG_BUILD:-$ROOT/build} PATH=${ALEDG_BIN:-$ROOT/bin}:$PATH

# Open MPI would search for devices and networks for a second at each start.
NO_DEVICES=('HWLOC_COMPONENTS=-pci,-linuxio' HWLOC_PLUGINS_PATH=)
NO_NETWORKS=(OMPI_MCA_pml=ob1 'OMPI_MCA_btl=self,vader')

# alone COMMAND...: runs a program of MPI without a launcher, and without MPI's daemon.
alone() {
    env "${NO_DEVICES[@]}" "${NO_NETWORKS[@]}" OMPI_MCA_ess_singleton_isolated=1 \
        OMPI_MCA_orte_tmpdir_base="$SCRATCH" "$@"
}

# ranks N COMMAND...: runs it under MPI, as root and on few cores too. A hang is a failure.
# aledg-run is left to choose its transport, as it is for a user.
ranks() {
    local quick=("${NO_DEVICES[@]}")
    [[ $2 == aledg-run || ${OMPI_MCA_btl:-} ]] || quick+=("${NO_NETWORKS[@]}")
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
        OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1 \
        PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_prte_tmpdir_base=$SCRATCH \
        PRTE_MCA_hwloc_default_binding_policy=none MPIR_CVAR_CH4_PROGRESS_THROTTLE=1 \
        MPIR_CVAR_CH4_PROGRESS_THROTTLE_NO_PROGRESS_COUNT=10 \
        OMPI_MCA_odls_base_sigkill_timeout=0 OMPI_MCA_orte_tmpdir_base=${OMPI_MCA_orte_tmpdir_base:-$SCRATCH} \
        env "${quick[@]}" timeout --foreground -k 5 "${RANKS_TIMEOUT:-300}" mpirun -n "$@"
}

is_mpich() { [[ $(mpirun --version) == *HYDRA* ]]; }

# build_program SOURCE OUTPUT [FLAG]...: compiles a program against the library, as the tools are.
build_program() {
    local compile libraries
    { read -r compile && read -r libraries; } <"$ALEDG_BUILD/recipe"
    eval "$compile" '"$1" "${@:3}" "$ALEDG_BUILD"/{src/sanitizer.o,libaledg.a}' "$libraries" '-o "$2"'
}

# ---- Tables. FILE may be absent for standard input. ----

# table_column NAME [FILE]: the values of a column, one per line.
table_column() {
    awk -F '\t' -v name="$1" '
        NR == 1 { sub(/^# /, ""); for (i = 1; i <= NF; i++) if ($i == name) column = i; next }
        column { print $column }
        END { if (!column) { print "no column " name >"/dev/stderr"; exit 1 } }' "${2:--}"
}

# table_cell NAME ROW [FILE]: one value; rows count from 1.
table_cell() { table_column "$1" "${3:--}" | sed -n "$2p"; }

# table_last NAME [FILE]: the value in the last row.
table_last() { table_cell "$1" '$' "${2:--}"; }

# table_rows [FILE]: the number of rows under the header.
table_rows() { awk '!/^#/ { rows++ } END { print rows + 0 }' "${1:--}"; }

# value_of KEY [FILE]: the rest of the lines "KEY<TAB>...".
value_of() { awk -F '\t' -v key="$1" '$1 == key { print substr($0, length(key) + 2) }' "${2:--}"; }

# ---- Assertions ----

fail() {
    echo "$*" >&2
    return 1
}

# assert_equal ACTUAL EXPECTED, as text.
assert_equal() { [[ $1 == "$2" ]] || fail "got '$1', expected '$2'"; }

# assert_that CONDITION A [B [C]]: an awk condition on the finite numbers a, b and c.
assert_that() {
    local number
    for number in "${@:2}"; do
        [[ $number =~ ^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$ ]] ||
            fail "'$number' is not a finite number" || return
    done
    awk -v a="$2" -v b="${3:-0}" -v c="${4:-0}" \
        "function abs(x) { return x < 0 ? -x : x } BEGIN { exit !($1) }" ||
        fail "not true: $1, with a b c = ${*:2}"
}

# assert_close ACTUAL EXPECTED RELATIVE_TOLERANCE
assert_close() { assert_that 'abs(a - b) <= c * abs(b)' "$1" "$2" "$3"; }

# assert_near ACTUAL EXPECTED ABSOLUTE_TOLERANCE
assert_near() { assert_that 'abs(a - b) <= c' "$1" "$2" "$3"; }

# assert_below ACTUAL LIMIT
assert_below() { assert_that 'a < b' "$1" "$2"; }

# assert_contains FILE TEXT, and its opposite. The text is literal.
assert_contains() { grep -qF -- "$2" "$1" || fail "no '$2' in $1: $(head -c 2000 "$1")"; }
assert_lacks() { if [[ ! -e $1 ]] || grep -qF -- "$2" "$1"; then fail "$1 is missing or has: $2"; fi; }

# assert_status STATUS COMMAND...: leaves its output in the files stdout and stderr.
assert_status() {
    local status=0
    "${@:2}" >stdout 2>stderr || status=$?
    ((status == $1)) || fail "status $status, expected $1, from ${*:2}: $(head -c 2000 stderr)"
}

# assert_error STATUS TEXT COMMAND...: it gives exactly one error, which holds the text.
assert_error() {
    assert_status "$1" "${@:3}" && assert_contains stderr "$2" || return
    [[ $(grep '^aledg-[a-z]*: ' stderr | grep -cEv '^[a-z-]*: (note: |warning: |iteration [0-9]+  res| *[0-9]+%  t = )') == 1 ]] ||
        fail "expected one message: $(cat stderr)"
}

# ---- Running ----

# Bash drops the status of $(...) in an argument and of <(...), so each failure also leaves a mark.
# Where one is expected within them, say so there: $(command || true).
note_failure() { echo "  at ${BASH_SOURCE[1]##*/}:${BASH_LINENO[0]}" >>"$SCRATCH/failed"; }

# Runs a function in a new folder, and keeps what it says in $SCRATCH/log.
run_in_folder() {
    mkdir "$2"
    rm -f "$SCRATCH/failed"
    (
        set -eEuo pipefail
        shopt -s inherit_errexit
        trap note_failure ERR
        cd "$2"
        "$1"
    ) >"$SCRATCH/log" 2>&1 </dev/null
    local status=$?
    [[ -e $SCRATCH/failed ]] || return "$status"
    cat "$SCRATCH/failed" >>"$SCRATCH/log"
    return 1
}

# report STATUS NAME
report() {
    (($1 == 0)) && echo "ok - $2" && return
    echo "not ok - $2"
    sed 's/^/# /' "$SCRATCH/log"
    return 1
}

run_tests() {
    local name status failed=0 names=("$@")
    (($#)) || mapfile -t names < <(compgen -A function test_)
    if declare -F set_up >/dev/null; then
        run_in_folder set_up "$COMMON"
        status=$?
        ((status == 0)) || report "$status" set_up || return
    fi
    for name in "${names[@]}"; do
        run_in_folder "$name" "$SCRATCH/$name"
        report $? "$name" || failed=1
    done
    return "$failed"
}
