#!/bin/sh
# nusselt.sh RUN...: the heat that enters by the hot side at the end of each run.
printf '# run\tnusselt\n'
for run; do
    aledg-flux "$run" -b xmin | awk -v run="${run##*/}" 'END { printf "%s\t%.6f\n", run, -$NF }'
done
