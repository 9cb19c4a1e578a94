#!/bin/bash
# The harness sees a failure wherever it happens, and only where none is expected.
. "$(dirname "$0")/harness.sh"

# verdict COMMANDS: the first word of the report on a test that consists of them.
verdict() {
    printf '%s\n' ". '$ROOT/tests/tools/harness.sh'" "test_it() { $1; }" run_tests >inner.sh
    bash inner.sh >report || true
    awk 'NR == 1 { print $1 }' report
}

test_hidden_failures_are_seen() {
    while read -r commands; do assert_equal "$commands: $(verdict "$commands")" "$commands: not"; done <<'END'
false; true
assert_equal "$(false; echo 1)" 1
assert_equal "$(echo 1; false)" 1
assert_equal "$(false | cat)" ''
one() { false; echo 1; }; assert_equal "$(one)" 1
local value=$(false); true
cat <(false)
for word in $(false); do :; done
echo "$unset"
exit 3
END
}

test_expected_failures_are_not() {
    while read -r commands; do assert_equal "$commands: $(verdict "$commands")" "$commands: ok"; done <<'END'
assert_equal "$(false || echo 1)" 1
if false; then false; fi
assert_status 1 false
one() { false; }; assert_status 1 one
END
}

run_tests "$@"
