#!/bin/bash
# What every tool shares: help, usage errors and careful output.
. "$(dirname "$0")/harness.sh"

tools() { basename -s .c "$ROOT"/src/aledg-*.c; }

test_every_tool_has_help_with_an_example_and_a_version() {
    for tool in $(tools); do
        assert_status 0 "$tool" --help
        assert_contains stdout "Usage: $tool"
        assert_contains stdout Example:
        [[ $("$tool" --version) =~ ^$tool\ [0-9]+\.[0-9]+\.[0-9]+$ ]]
        assert_error 2 "Try '$tool --help'" "$tool" --no-such-option
    done
}

test_every_option_is_in_the_manual() {
    for tool in $(tools); do
        sed 's/\\-/-/g' "$ROOT/man/$tool.1" >page
        "$tool" --help >usage
        sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' usage | xargs -r -I{} "$tool" {} --help >commands
        sed -n 's/^  \(-.\), \(--[a-z0-9-]*\).*/\1|\2/p; s/^      \(--[a-z0-9-]*\).*/\1/p' \
            usage commands | sed '/--help$/d; /--version$/d' >options
        while read -r names; do
            grep -Eq -- "(^|[^a-z-]|\\\\fB)($names)\>" page || fail "$tool.1 lacks $names"
        done <options
    done
}

test_mistakes_in_usage_come_with_a_cure() {
    assert_error 2 "did you mean '--output'?" aledg-part -n 2 --ouptut x
    assert_error 2 "did you mean 'refine'?" aledg-mesh refin
    assert_error 2 'missing -n' aledg-part
    assert_error 2 'needs a value' aledg-part -n
    assert_error 2 'whole number' aledg-part -n 2.5
    assert_error 2 "unexpected operand 'b'" aledg-part -n 2 a b
    assert_error 2 --lower aledg-mesh box -n 2,2 --lower 1/
}

test_numbers_are_formulas_and_commas_in_brackets_do_not_split() {
    aledg-mesh box -n 'max(1,2),6/2' --lower -pi --upper pi | aledg-mesh info >facts
    assert_equal "$(value_of cells facts)" 6
    assert_close "$(value_of volume facts)" 39.4784176044 1e-9
}

test_the_history_can_be_given_to_a_shell() {
    aledg-mesh box -n 2,2 --upper '2 * pi' -o "it's.nc"
    /usr/bin/python3 -c 'import netCDF4; print(netCDF4.Dataset("it\x27s.nc").history)' >again.sh
    mv "it's.nc" first.nc
    sh again.sh
    cmp first.nc "it's.nc"
}

test_a_failed_command_leaves_the_old_output() {
    echo old >table
    echo nonsense >bad.nc
    assert_status 1 aledg-log bad.nc -o table
    assert_equal "$(cat table)" old
    assert_equal "$(shopt -s dotglob; echo *)" 'bad.nc stderr stdout table'
}

test_an_input_is_not_replaced_by_a_table() {
    aledg-mesh box -n 2,2 -o mesh.nc
    assert_error 1 'would replace an input' aledg-mesh info mesh.nc -o ./mesh.nc
    assert_equal "$(aledg-mesh info mesh.nc | value_of cells)" 4
}

test_output_keeps_links_and_permissions() {
    echo old >real
    chmod 640 real
    ln -s real link
    aledg-mesh box -n 2,2 | aledg-mesh info -o link
    assert_equal "$(value_of cells real) $(stat -c %a real)" '4 640'
    [[ -L link ]]
}

test_failed_writes_are_reported() {
    aledg-mesh box -n 2,2 -o mesh.nc
    assert_error 1 'No space left' bash -c 'aledg-mesh info mesh.nc >/dev/full'
    assert_error 1 'Broken pipe' bash -c 'exec 3> >(:); wait $!; aledg-mesh info mesh.nc >&3'
    (ulimit -f 0 && ! aledg-mesh info mesh.nc -o info) 2>&1 | cat >message
    assert_contains message 'File too large'
    [[ ! -e info ]]
}

run_tests "$@"
