#!/bin/bash
# answers.sh RUN...: what each run case_NAME.nc gives, beside the answers in the comment of NAME.ini.
# An answer is a line "# answer: QUANTITY VALUE last|max COLUMN COMMAND".
set -euo pipefail

# pick last|max COLUMN: that value of a table's column.
pick() {
    awk -v which="$1" -v name="$2" '
        NR == 1 { sub(/^# */, ""); for (i = 1; i <= NF; i++) if ($i == name) column = i; next }
        which == "last" || NR == 2 || $column > value { value = $column }
        END { if (!column || NR < 2) exit 1; print value }'
}

printf '# case\tquantity\tgot\texpected\terror\n'
for run; do
    name=$(basename "${run##*case_}" .nc)
    sed -n 's/^# answer: //p' "$name.ini" | while read -r -a answer; do
        got=$("${answer[@]:4}" "$run" | pick "${answer[2]}" "${answer[3]}")
        echo "$name ${answer[0]} $got ${answer[1]}" |
            awk '{ printf "%s\t%s\t%.6g\t%.6g\t%.1e\n", $1, $2, $3, $4, $3 / $4 - 1 }'
    done
done
