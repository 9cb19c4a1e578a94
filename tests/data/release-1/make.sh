#!/bin/bash
# Writes the runs and tables of this folder; see ../README.
set -euo pipefail

# stored NAME CASE OPTION...: a run on the mesh from standard input, stopped after five steps, and
# the tables of that part and of the whole.
stored() {
    aledg-run "${@:2}" -q -o "$1.nc" --force --max-wall 1e-6 || (($? == 75))
    for _ in 1 2 3 4; do aledg-run --resume "$1.nc" -q --max-wall 1e-6 || (($? == 75)); done
    ./tables.sh "$1.nc" >"$1-stopped.tsv"
    cp "$1.nc" whole.nc
    cp "$1.nc.checkpoint" whole.nc.checkpoint
    aledg-run --resume whole.nc -q
    aledg-run --resume whole.nc -q -s time.end=0.4
    ./tables.sh whole.nc >"$1-extended.tsv"
    rm whole.nc whole.nc.checkpoint
}

for scheme in dual-splitting pressure-correction coupled; do
    aledg-mesh box -n 3,2 --upper 2,1 | stored "$scheme" channel.ini -s time.scheme="$scheme"
done
aledg-mesh annulus -n 1,6 --radii 1,2 --order 3 -o ring.nc
stored body body.ini <ring.nc
aledg-mesh box -n 2,2 --lower 0,0 --upper 2,1 | stored moving moving.ini
./spring driven.ini ring.nc driven.nc >spring.tsv
rm driven.nc
