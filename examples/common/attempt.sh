#!/bin/bash
# attempt.sh ARGUMENT...: aledg-run, for which a flow that blows up is a result, not a failure.
# Prints the run as far as it came.
set -euo pipefail

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
if ! aledg-run -q "$@" -o "$folder/run.nc" 2>"$folder/messages"; then
    cat "$folder/messages" >&2
    grep -qE 'blew up|solve failed' "$folder/messages"
fi
cat "$folder/run.nc"
