#!/bin/bash
# Runs test programs, which report in TAP, JOBS at a time, and ends with "N passed, N failed".
set -u

# Runs one program, and shows all that it said if it failed.
run_one() {
    local program=$1 log=$logs/$2.log name=tests/${1##*tests/} start=$SECONDS status=0
    local -a command=(env OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_pml=ob1 "$program")
    [[ $program == *.sh ]] && command=(bash "$program")
    mkdir "$logs/$2"
    OMPI_MCA_orte_tmpdir_base=$logs/$2 CMOCKA_MESSAGE_OUTPUT=TAP \
        timeout --foreground -k 10 "${TEST_TIMEOUT:-900}" "${command[@]}" >"$log" 2>&1 </dev/null ||
        status=$?
    if ! grep -q '^not ok' "$log" && { ((status)) || ! grep -q '^ok' "$log"; }; then
        echo "not ok - it ended with status $status" >>"$log"
    fi
    if grep -q '^not ok' "$log"; then
        printf 'FAIL %s\n%s\n' "$name" "$(sed '/^ok/d; s/^/     /' "$log")"
    else
        printf 'ok   %-44s %3d in %d s\n' "$name" "$(grep -c '^ok' "$log")" $((SECONDS - start))
    fi
}

logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT
unset MAKEFLAGS MAKELEVEL MFLAGS
count=0
for program; do
    ((count++ < ${JOBS:-$(nproc)})) || wait -n
    run_one "$program" "$count" &
done
wait
touch "$logs/none.log"
passed=$(cat "$logs"/*.log | grep -c '^ok')
failed=$(cat "$logs"/*.log | grep -c '^not ok')
echo "$passed passed, $failed failed"
((passed > 0 && failed == 0))
