# shellcheck shell=bash
# The runs that are timed. `work NAME` makes the mesh here, and sets:
#
#   title    what it is
#   problem  the arguments of aledg-run
#   tuned    the best settings known for a build that cannot choose its own steps
#   figure   a command that prints the run's result, from run.nc
#   bound    the most that the figure may be, where an outside source tells
#   limit    on the time, as a part of that of the first release; and `peer_limit`, of Nek5000's
# shellcheck disable=SC2034 # the caller reads them

export WORKS=${WORKS:-channel vortex cylinder vortex-fixed-step vortex-7 vortex-at-rest wavy pipe vibration foil channel-5 channel-9}
examples=$ROOT/examples

last_energy() { aledg-energy run.nc | table_last energy; }

# relative_distance_from_exadg ENERGY: which ExaDG has at t = 10, at commit 154358d20.
relative_distance_from_exadg() { calculate "abs($(last_energy) / $1 - 1)"; }

# largest_force BOUNDARY COLUMN FROM
largest_force() {
    aledg-force run.nc -b "$1" | awk -v from="$3" '/^#/ || $1 >= from' | table_column "$2" | sort -g | tail -n 1
}

# The largest distance from the table DNS, of time and energy.
distance_from_dns() {
    [[ -n ${DNS:-} ]] || { echo 'no DNS' && return; }
    aledg-energy run.nc | awk '
        /^#/ { next }
        NR == FNR { time[++n] = $1; energy[n] = $2; next }
        {
            while (i < n - 1 && (i < 1 || time[i + 1] < $1)) i++
            slope = (energy[i + 1] - energy[i]) / (time[i + 1] - time[i])
            difference = $2 - energy[i] - slope * ($1 - time[i])
            if (difference^2 > largest^2) largest = difference
        }
        END { printf "%.3g", sqrt(largest^2) }' "$DNS" -
}

channel() {
    title="channel, degree $1" figure=(last_energy)
    problem=("$examples/channel/channel.ini" mesh.nc -s "space.degree=$1")
    tuned=(-s time.substeps=5 -s time.cfl=4.4 -s time.dt_max=1 -s solver.tolerance=0.1 -s space.penalty=0)
    example_mesh channel
}

vortex() {
    local cells settings
    read -r cells settings < <(make -s -C "$examples/taylor-green" bench-settings)
    title='moving Taylor-Green vortex' figure=(distance_from_dns) bound=${DNS:+0.0066}
    read -r -a problem <<<"taylor-green $(cube "$cells") $settings"
    tuned=(taylor-green "$(cube 6)" -s space.degree=9 -s time.substeps=1 -s time.cfl=1.2 -s time.end=10
        -s output.interval=5)
}

work() {
    limit=0.5 peer_limit='' bound='' tuned=()
    case $1 in
    channel) channel 7 && limit=0.29 peer_limit=0.5 ;;
    channel-[0-9]) channel "${1#*-}" ;;
    wavy)
        channel 7
        title='channel with wavy walls' tuned=(-s time.substeps=4 -s time.cfl=3.2 "${tuned[@]:4}")
        aledg-mesh map mesh.nc --order 7 -y 'y + 0.06*cos(2*x)' -o mesh.nc
        ;;
    vortex) vortex && limit=0.55 peer_limit=0.5 ;;
    vortex-fixed-step)
        title='the vortex as ExaDG solves it' limit=0.65
        figure=(relative_distance_from_exadg 0.0623188548) bound=1e-4
        problem=(taylor-green "$(cube 8)" -s time.end=10 -s time.dt=0.02)
        ;;
    vortex-7)
        title='that vortex at degree 7' limit=''
        figure=(relative_distance_from_exadg 0.066247) bound=1e-4
        problem=(taylor-green "$(cube 4)" -s time.end=10 -s time.dt=0.0125 -s space.degree=7)
        ;;
    vortex-at-rest)
        title='that vortex on a mesh at rest' figure=(last_energy) limit=''
        problem=(taylor-green "$(cube 8)" -s time.end=10 -s time.dt=0.02 -s constants.A=0)
        ;;
    cylinder)
        title='cylinder 2D-3' figure=(largest_force cylinder fx 0) limit=0.37 peer_limit=0.333
        problem=("$examples/cylinder/2d-3.ini" mesh.nc) tuned=(-s time.cfl=0.35 -s time.dt_max=0.002)
        aledg-mesh cylinder >mesh.nc
        ;;
    pipe)
        title='bent pipe on an O-grid' figure=(last_energy)
        problem=("$ROOT/tests/bench/cases/pipe.ini" mesh.nc) tuned=(-s time.substeps=2 -s time.cfl=1.4)
        gmsh -3 -order 4 -v 2 "$ROOT/tests/bench/cases/pipe.geo" -o pipe.msh
        aledg-mesh gmsh pipe.msh >mesh.nc
        ;;
    vibration)
        title='vibrating cylinder' figure=(largest_force cylinder fx 65)
        problem=("$examples/vortex-induced-vibration/spring.ini" mesh.nc)
        tuned=(-s time.substeps=2 -s time.cfl=1.4)
        example_mesh vortex-induced-vibration
        ;;
    foil)
        title='flapping foil' figure=(largest_force inner fy 6.6)
        problem=("$examples/flapping-foil/foil.ini" mesh.nc) tuned=(-s time.substeps=2 -s time.cfl=1.4)
        example_mesh flapping-foil
        ;;
    *) echo "there is no work '$1'" >&2 && return 1 ;;
    esac
    [[ ${tuned[0]:--} == -* ]] && tuned=("${problem[@]}" "${tuned[@]}")
    return 0
}
