#!/bin/bash
# Checks the includes of the source tree in the working folder: that those of lib/ go downwards,
# and that a folder's private.h and state.h stay within it.
set -euo pipefail

# A folder may include itself, those after its colon, and all that they may.
LAYERS='
    base:
    mesh: base
    space: mesh
    operator: space
    solver: operator
    state: solver
    grid: state
    motion: grid
    flow: motion
    scalar: flow
    structure: scalar
    steady: structure
    monitor: structure
    coupling: monitor
    file: state
    case: state
    post: file case
    run: coupling steady post'

# shellcheck disable=SC2016 # the dollars are those of awk
find lib src tests examples -name '*.[ch]' -print0 | sort -z | LAYERS=$LAYERS xargs -0 awk '
    function complain(what) { print FILENAME ":" FNR ": " what >"/dev/stderr"; failed = 1 }
    BEGIN {
        rows = split(ENVIRON["LAYERS"], row, "\n")
        for (r = 1; r <= rows; r++) {
            sub(":", "", row[r])
            words = split(row[r], word, " ")
            if (words) layers[word[1]] = may[word[1], word[1]] = 1
            for (w = 2; w <= words; w++)
                for (lower in layers) if ((word[w], lower) in may) may[word[1], lower] = 1
        }
    }
    FNR == 1 {
        layer = split(FILENAME, path, "/") > 2 && path[1] == "lib" ? path[2] : ""
        if (layer && !(layer in layers)) complain(layer "/ is not in the table of layers")
    }
    /^[ \t]*#[ \t]*include[ \t]*["<]/ {
        split($0, quoted, /["<>]/)
        parts = split(quoted[2], part, "/")
        folder = part[parts - 1]
        if (!(folder in layers) || folder == layer) next
        if (layer && !((layer, folder) in may))
            complain(layer "/ may not include " quoted[2] ", which is not below it")
        else if (part[parts] ~ /^(private|state)\.h$/ && FILENAME !~ /^tests\/bench\//)
            complain(quoted[2] " is private to " folder "/")
    }
    END { exit failed }' || exit 1
