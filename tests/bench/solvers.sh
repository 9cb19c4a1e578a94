#!/bin/bash
# Iteration counts under refinement and on hard meshes, and the cost of the coupled scheme.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$SCRATCH"

six_digits() { on_ranks "$RANKS" "$PROGRAMS/pressure" "$@" | cut -f1; }

# At t = 5 the mesh is at its most deformed.
coarsest=$(six_digits "$TAYLOR_GREEN" "$(cube 8)" time.end=5)
row 'pressure iterations for six digits: 8^3 cells' "$coarsest"
for cells in 16 32; do
    row "pressure iterations for six digits: $cells^3 cells" \
        "$(six_digits "$TAYLOR_GREEN" "$(cube $cells)" time.end=5)" "<= $(calculate "1.3 * $coarsest")"
done

hard_meshes
for mesh in layer quadrilaterals hexahedra; do
    for degree in 3 7; do
        row "pressure iterations for six digits: $mesh, degree $degree" \
            "$(six_digits "$ROOT/tests/bench/meshes/$mesh.ini" $mesh.nc space.degree=$degree)" '<= 25'
    done
done

# coupled_iterations ARGUMENT...
coupled_iterations() {
    rm -f run.nc*
    on_ranks "$RANKS" aledg-run -q "$@" -s time.scheme=coupled -o run.nc
    mean_iterations coupled run.nc
}

for cells in 4 8 16; do
    row "coupled iterations per step: Taylor-Green, $cells^3 cells" "$(coupled_iterations taylor-green \
        "$(cube $cells)" -s time.dt=0.16/$cells -s time.end=20*0.16/$cells)" 'about level'
done
for cells in 8 16 32 64; do
    aledg-mesh box -n $cells,$cells --lower -0.5 --upper 0.5 -o square.nc
    row "coupled iterations per step: vortex, dt 0.02, $cells^2 cells" "$(coupled_iterations vortex square.nc \
        -s time.dt=0.02 -s time.end=0.4 -s time.convection=linearized -s flow.viscosity=0.25)" 'about level'
done

taylor_green=(taylor-green "$(cube 8)" -s time.dt=0.02 -s time.end=10)
split=$(ROUNDS=1 best_seconds "${taylor_green[@]}")
for scheme in pressure-correction coupled; do
    row "8^3 cells, k = 3: time of $scheme over dual splitting" \
        "$(calculate "$(ROUNDS=1 best_seconds "${taylor_green[@]}" -s time.scheme=$scheme) / $split")" '<= 5'
done
