#!/bin/bash
# summary.sh TABLE...: for each table of aledg-energy, the peak of the dissipation, the last energy
# and the largest distance from the energy in the file $DNS, whose rows start with time and energy.
set -euo pipefail

printf '# file\tsteps\tpeak_time\tpeak_dissipation\tlast_energy\tdistance\n'
for table; do
    awk -v table="$table" '
        function reference_at(t) {
            while (row < rows - 1 && times[row + 1] < t) row++
            slope = (energies[row + 1] - energies[row]) / (times[row + 1] - times[row])
            return energies[row] + slope * (t - times[row])
        }
        BEGIN { row = 1; steps = distance = -1 }
        $1 !~ /^[0-9.]/ { next }
        FILENAME != table { times[++rows] = $1; energies[rows] = $2; next }
        {
            steps++
            last = $2
            if ($3 > peak) { peak = $3; peak_time = $1 }
        }
        rows > 1 && $1 >= times[1] && $1 <= times[rows] {
            gap = $2 - reference_at($1)
            if (gap < 0) gap = -gap
            if (gap > distance) distance = gap
        }
        END {
            printf "%s\t%d\t%.10g\t%.10g\t%.10g\t%s\n", table, steps, peak_time, peak, last,
                distance < 0 ? "nan" : sprintf("%.10g", distance)
        }' "${DNS:-/dev/null}" "$table"
done
