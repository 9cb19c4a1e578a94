#!/bin/bash
# What must not matter, at default settings, on curved and moving meshes.
. "$(dirname "$0")/harness.sh"
. "$(dirname "$0")/bent.bash"

# write_case KIND FLOOR LID
# A pulsing stream over a wall that bulges, or with `closed` a lid over that wall as it rocks. The
# units of length and time are L and T, and the mesh is turned by a and mirrored by m.
write_case() {
    local floor=$2 lid=$3
    local along='(cos(a)*x0 + sin(a)*y0)/L' across='m*(cos(a)*y0 - sin(a)*x0)/L'
    local speed="L/T*6*$across*(1 - $across)*min(20*t/T, 1)" bulge="0.1*L*sin(pi*$along)^2*sin(9*t/T)"
    local inlet=xmin outlet=$'[boundary xmax]\ntype = outflow\np = P*(L/T)^2'
    if [[ $1 == closed ]]; then
        speed="L/T*sin(pi*$along)^2*sin(7*t/T)" bulge="0.05*L*sin(2*pi*$along)*sin(pi*$along)*sin(9*t/T)"
        inlet=$lid outlet=''
    fi
    printf '%s\n' '[constants]' L=1 T=1 a=0 m=1 P=0 g=0 \
        '[flow]' 'viscosity = 0.05*L^2/T' 'fx = 0.6*g*L/T^2' 'fy = -0.8*g*L/T^2' \
        "[boundary $inlet]" 'type = velocity' "u = cos(a)*$speed" "v = sin(a)*$speed" "$outlet" \
        "[boundary $floor]" 'type = wall' "dx = -m*sin(a)*$bulge" "dy = m*cos(a)*$bulge" \
        '[boundary *]' 'type = wall' '[time]' 'end = 0.12*T' '[output]' 'interval = 0.12*T' >case.ini
}

viscous_force() {
    aledg-force run.nc -b "$wall" >force
    local axis
    for axis in x y z; do table_column f${axis}_viscous force >$axis; done
    printf '\n\n' # for the header and the start
    paste x y z
}

# answer MESH L T [SETTING]...: at t = 0.12 T and in the case's units, the speed, the
# viscous force on the moving wall and the steps so far.
answer() {
    local settings=("constants.L=$2" "constants.T=$3" "${@:4}")
    assert_status 0 "${launcher[@]}" aledg-run -q case.ini "$1" "${settings[@]/#/-s}" -o run.nc
    assert_equal "$(cat stderr)" ''
    paste <(aledg-energy run.nc | cut -f 1,2) <(viscous_force) |
        awk -v L="$2" -v T="$3" -v d="$dimension" 'NR > 1 && $1 < 0.1200001 * T {
            line = sqrt(2 * $2) * T / L " " sqrt($3^2 + $4^2 + $5^2) * T^2 / L^(d + 1) " " NR } END { print line }'
}

agrees() {
    local got
    read -r -a got <<<"$(answer "$@")"
    assert_close "${got[0]}" "${plain[0]}" 1e-3
    assert_close "${got[1]}" "${plain[1]}" 1e-3
    assert_close "${got[2]}" "${plain[2]}" 0.1
}

# holds KIND CELLS SEED
holds() {
    local launcher=() wall=ymin plain dimension=2 length time angle third=()
    write_case "$1" ymin ymax
    bent_box "$2" "$3" >mesh.nc
    RANDOM=$3
    length=$((1 + RANDOM % 9))e$((RANDOM % 5 - 7)) time=$((1 + RANDOM % 9))e$((RANDOM % 13 - 6)) angle=$RANDOM
    [[ $2 == *,*,* ]] && dimension=3 third=(-z "$length*z")
    read -r -a plain <<<"$(answer mesh.nc 1 1)"

    aledg-mesh map -x "$length*x" -y "$length*y" "${third[@]}" mesh.nc -o scaled.nc
    agrees scaled.nc "$length" "$time"
    if [[ $1 == closed ]]; then
        agrees mesh.nc 1 1 constants.g=1e4
    else
        agrees mesh.nc 1 1 constants.P=1e5
    fi
    agrees mesh.nc 1 1 time.end=1.2
    launcher=(ranks 3)
    agrees mesh.nc 1 1

    launcher=() wall=ymax
    write_case "$1" ymax ymin
    bent_box "$2" "$3" mirrored |
        aledg-mesh map -x "cos($angle)*x - sin($angle)*(y - 1)" -y "sin($angle)*x + cos($angle)*(y - 1)" |
        aledg-mesh shuffle --seed "$3" -o turned.nc
    agrees turned.nc 1 1 constants.a="$angle" constants.m=-1
}

test_a_duct_in_2d() { holds open 3,3 1; }
test_a_vessel_in_2d() { holds closed 3,3 2; }
test_a_duct_in_3d() { holds open 2,2,2 3; }
test_a_vessel_in_3d() { holds closed 2,2,2 4; }

run_tests "$@"
