# shellcheck shell=bash
# For the tests of boundaries, after harness.sh.

# shellcheck disable=SC2034
SCHEMES=(dual-splitting pressure-correction coupled)

# bent_box CELLS SEED [mirrored]: the unit square or cube, with its inside bent and its cells renumbered.
bent_box() {
    local bump='sin(pi*x)*sin(pi*y)' map=() y=y sign=+
    [[ ${3:-} ]] && y='(1 - y)' sign=-
    RANDOM=$2
    if [[ $1 == *,*,* ]]; then
        bump+='*sin(pi*z)'
        map=(-z "z + 0.05*$bump*cos(2*x + $RANDOM)")
    fi
    map+=(-x "x + 0.05*$bump*cos(2*$y + $RANDOM)" -y "y $sign 0.05*$bump*cos(2*x + $RANDOM)")
    aledg-mesh box -n "$1" | aledg-mesh map --order 3 "${map[@]}" | aledg-mesh shuffle
}
