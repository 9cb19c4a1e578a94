#!/bin/bash
# circles.sh OBJECT...: checks that no object files use each other's symbols in a circle.
set -euo pipefail

# Lines of a file, a file that it uses, and the symbol.
uses=$(nm -A -P -g "$@" | awk '
    { sub(/:$/, "", $1) }
    $3 == "U" { needs[$1, $2] = 1; next }
    { home[$2] = $1 }
    END {
        for (need in needs) {
            split(need, part, SUBSEP)
            if (part[2] in home) print part[1], home[part[2]], part[2]
        }
    }' | sort)

loops=$(cut -d ' ' -f 1,2 <<<"$uses" | LC_ALL=C tsort 2>&1 >/dev/null) && exit
echo 'These files use each other in a circle:' >&2
awk 'NR == FNR { looped[$2] = 1; next }
     $1 in looped && $2 in looped { print "  " $1 " uses " $3 " of " $2 }' \
    <(echo "$loops") <(echo "$uses") >&2
exit 1
