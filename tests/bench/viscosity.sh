#!/bin/bash
# What a step costs with a viscosity that varies, beside one with a constant. The Taylor-Green vortex
# has little viscosity. Round the cylinder it crosses the wall's cells within a step, and in the vessel's
# split tetrahedra most cells. There the constant is about the geometric mean of blood's viscosity.
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$SCRATCH"

# compare NAME CASE MESH STEPS CONSTANT [LAW=FORMULA]...
compare() {
    local name=$1 run=("$2" "$3") steps constant=$5 round formula
    read -r -a steps <<<"$4"
    for ((round = 0; round < ROUNDS; round++)); do
        for formula in constant="$constant" "${@:6}"; do
            aledg-run -q "${run[@]}" "${steps[@]/#/-s}" -s "flow.viscosity=${formula#*=}" -o run.nc
            aledg-log run.nc | table_column wall_time |
                awk 'NR == 20 { first = $1 } END { print ($1 - first) / (NR - 20) }' >>"$name-${formula%%=*}"
        done
    done
    for formula in "${@:6}"; do
        row "step of the $name with ${formula%%=*}'s viscosity, in plain steps" \
            "$(calculate "$(sort -g "$name-${formula%%=*}" | head -n 1) / $(sort -g "$name-constant" | head -n 1)")" '<= 1.5'
    done
}

smagorinsky='+(0.1*h)^2*shear'
compare vortex "$TAYLOR_GREEN" "$(cube 8)" 'constants.A=0 time.dt=0.02 time.end=3' 1/1600 \
    "Smagorinsky=1/1600$smagorinsky" 'Carreau=1/1600+0.01*(1+(3*shear)^2)^-0.32'
aledg-mesh cylinder -o cylinder.nc
sed '/^degree/d; /^cfl/d' "$ROOT/examples/cylinder/2d-2.ini" >cylinder.ini
compare cylinder cylinder.ini cylinder.nc 'time.scheme=dual-splitting time.dt=8e-4 time.end=0.5' 1e-3 \
    "Smagorinsky=1e-3$smagorinsky" 'Carreau=5e-4+7e-3*(1+(0.3*shear)^2)^-0.32'
gmsh -3 -v 0 -setnumber size 0.4 "$ROOT/examples/vessel/vessel.geo" -o vessel.msh
aledg-mesh gmsh vessel.msh -o vessel.nc 2>/dev/null
compare vessel "$ROOT/examples/vessel/vessel.ini" vessel.nc 'time.scheme=dual-splitting time.dt=5e-4 time.end=0.06 mean.start=0' \
    0.14 'Carreau=(0.0345+0.5255*(1+(3.313*shear)^2)^-0.3216)/rho'
