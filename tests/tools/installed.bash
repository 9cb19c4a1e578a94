# shellcheck shell=bash
# For the tests of installations.

# works_from PREFIX: the first pipeline, with only that installation to draw on.
works_from() (
    unset ALEDG_BIN
    PATH=$1/bin
    aledg-mesh box -n 4,4 --lower -0.5 --upper 0.5 | aledg-run vortex | aledg-err >errors
    PATH=/usr/bin:/bin
    assert_below "$(table_last error_u errors)" 0.01
    [[ -e $1/share/man/man7/aledg.7 || -e $1/share/man/man7/aledg.7.gz ]]
)
