#!/bin/bash
# What moving bodies cost, as lines "name<TAB>value<TAB>limit". A cylinder in a
# stream heaves and turns: once as prescribed, and once on springs under loads of the same period.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
program=${ALEDG_BUILD:-$root/build}/tests/bench/bodies
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"${ALEDG_BIN:-$root/bin}/aledg-mesh" cylinder --centre 0,0 --radius 0.5 --lower -8 --upper 16,8 -n 16 \
    --wake-length 6 -o mesh.nc
cat >stream.ini <<'END'
[flow]
viscosity = 0.01
[initial]
u = 1
[boundary outlet]
type = outflow
[boundary *]
type = velocity
u    = 1
[space]
degree = 4
[time]
end = 2
dt  = 1/300
END

"$program" stream.ini mesh.nc 'body cylinder.dy=0.2*(1-cos(t))' 'body cylinder.angle=0.2*(1-cos(t))' >prescribed
"$program" stream.ini mesh.nc 'body cylinder.centre=0,0' 'body cylinder.free=y angle' \
    'body cylinder.mass=0.5' 'body cylinder.inertia=0.1' \
    'body cylinder.fy=0.5*cos(t)-dy' 'body cylinder.torque=0.03*cos(t)-0.1*angle' >free
awk '{ seconds[FILENAME, $1] = $2 } END {
    printf "positions round a rigid body, in steps\t%.3g\t<= 0.1\n", seconds["prescribed", "positions"] / seconds["prescribed", "step"]
    printf "step with a free body, in steps with a prescribed one\t%.3g\t<= 2.5\n", seconds["free", "step"] / seconds["prescribed", "step"] }' prescribed free
