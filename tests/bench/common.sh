# shellcheck shell=bash
# What the parts of the benchmark share. A part prints lines "figure<TAB>value<TAB>limit", and works
# in a scratch folder.
. "$(dirname "${BASH_SOURCE[0]}")/../tools/harness.sh"

export RANKS=${RANKS:-2} ROUNDS=${ROUNDS:-3} PROGRAMS=$ALEDG_BUILD/tests/bench RANKS_TIMEOUT=3600
export TAYLOR_GREEN=$ROOT/share/cases/taylor-green.ini
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

# on_ranks N COMMAND...: as a user starts it, with a core for each rank.
on_ranks() { mpirun -n "$@" </dev/null; }

row() { printf '%s\t%s\t%s\n' "$1" "$2" "${3:-}"; }

# calculate EXPRESSION: to three digits.
calculate() { awk "function abs(x) { return x < 0 ? -x : x } BEGIN { printf \"%.3g\", $1 }"; }

# cube NX [NY NZ]: the periodic box of the Taylor-Green vortex, as a file name.
cube() {
    local cells=$1,${2:-$1},${3:-$1}
    [[ -e cube-$cells.nc ]] ||
        aledg-mesh box -n "$cells" --lower -pi --upper pi --periodic x,y,z -o "cube-$cells.nc"
    echo "cube-$cells.nc"
}

# best_seconds ARGUMENT...: the least wall time of the whole aledg-run process. Leaves run.nc.
best_seconds() {
    local start round
    for ((round = 0; round < ROUNDS; round++)); do
        rm -f run.nc*
        start=$EPOCHREALTIME
        on_ranks "$RANKS" aledg-run -q "$@" -o run.nc
        awk -v start="$start" -v end="$EPOCHREALTIME" 'BEGIN { print end - start }'
    done | sort -g | sed -n 1p
}

# step_seconds RUN: the median time of a step, less the first five, which solve further.
step_seconds() {
    aledg-log "$1" | table_column wall_time | awk 'NR > 5 { print $1 - last } { last = $1 }' |
        sort -g | awk '{ seconds[NR] = $1 } END { print seconds[int((NR + 1) / 2)] }'
}

# mean_iterations KIND RUN: per step, less the first five.
mean_iterations() {
    aledg-log "$2" | table_column "$1_iterations" |
        awk 'NR > 5 { sum += $1 } END { printf "%.2f", sum / (NR - 5) }'
}

# hard_meshes: makes layer.nc, quadrilaterals.nc and hexahedra.nc here.
hard_meshes() { make -s -C "$ROOT/tests/bench/meshes" OUT="$PWD" ALEDG_BIN="$(dirname "$(command -v aledg-mesh)")" >&2; }

# example_mesh FOLDER: by the command `mesher`, or else `MESH`, of its Makefile.
example_mesh() {
    # shellcheck disable=SC2016 # for make
    make -s -f "$ROOT/examples/$1/Makefile" -C "$ROOT/examples/$1" ALEDG_BIN="$(dirname "$(command -v aledg-mesh)")" \
        --eval 'print-mesh: ; $(or $(mesher),$(MESH))' print-mesh >mesh.nc
}
