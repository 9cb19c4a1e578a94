#!/bin/bash
# aledg-plot on tables and bare meshes, which needs no run.
# shellcheck disable=SC2016
. "$(dirname "$0")/harness.sh"

set_up() {
    printf '# n\terror\tdegree\n2\t1\t2\n4\t0.125\t2\n2\t0.5\t3\n4\t0.03\t3\n8\tnan\t3\n' >errors.tsv
}

# The texts of an svg file, one per line. It fails unless the file is well-formed XML.
svg_texts() {
    /usr/bin/python3 -c '
import sys, xml.etree.ElementTree as tree
for text in tree.parse(sys.argv[1]).iterfind(".//{*}text"):
    print("".join(text.itertext()).strip())' "$1"
}

test_the_name_gives_the_format() {
    local pair
    for pair in png:PNG pdf:%PDF svg:'<?xml' gif:GIF89; do
        aledg-plot table "$COMMON/errors.tsv" -o "a.${pair%:*}"
        head -c 8 "a.${pair%:*}" | grep -qaF "${pair#*:}"
    done
    aledg-plot table <"$COMMON/errors.tsv" >piped
    cmp piped a.png
    assert_error 2 'must end in' aledg-plot table "$COMMON/errors.tsv" -o a.jpg
}

test_groups_references_and_guides_are_named() {
    printf '# a source\n 2 0 0.7\n 8 0 0.01\n' >paper.txt
    aledg-plot table "$COMMON/errors.tsv" -x n -y error -g degree --slope -3 \
        -r paper.txt --reference-columns 1,3 -o a.svg
    svg_texts a.svg >texts
    local text
    for text in 'degree = 2' 'degree = 3' paper.txt -3 n error; do grep -qxF -- "$text" texts; done
    aledg-plot table "$COMMON/errors.tsv" -g degree --where degree=3.0 --format txt >text
    assert_contains text 'degree = 3'
    assert_lacks text 'degree = 2'
}

test_a_formula_draws_what_a_column_of_its_values_does() {
    local same=(--xlabel x --ylabel y -l a -l b --style both)
    printf '# t\tfx\tt-fx\n1\t3\t7\n2\tnan\t8\n4\t5\t6\n' >given
    printf '0.5 6 7\n1 nan 8\n2 10 6\n' >worked
    aledg-plot table given -x 't/2' -y 'fx > 0 ? 2*fx : max(0, 1),t-fx' "${same[@]}" -o formula.svg
    aledg-plot table worked -y 2,3 "${same[@]}" -o columns.svg
    cmp formula.svg columns.svg
    aledg-plot table worked -x '$1' -y '1*$2,3' "${same[@]}" -o numbers.svg
    cmp numbers.svg columns.svg
    aledg-plot table given -y '2*fx' -o a.svg
    svg_texts a.svg | grep -qxF '2*fx'
    assert_error 1 "as a formula: unknown name 'fz'" aledg-plot table given -y '2*fz' -o a.svg
    assert_error 1 'a number from 1 to 3' aledg-plot table given -y 4 -o a.svg
}

test_text_stays_text() {
    local text='`touch ran` $(touch ran) <a> | & "b" '\''c'\'' @d e_f^g \n 50% é'
    cp "$COMMON/errors.tsv" '<touch ran'
    aledg-plot table '<touch ran' "$COMMON/errors.tsv" --title "$text" --xlabel "$text" \
        --ylabel "$text" -l "$text" -o '|touch ran.svg'
    assert_equal "$(svg_texts '|touch ran.svg' | grep -cxF -- "$text")" 4
    [[ ! -e ran && ! -e ran.svg ]]
}

test_a_failure_says_why_and_keeps_the_old_picture() {
    echo old >a.png
    assert_error 1 'one of n, error, degree' aledg-plot table "$COMMON/errors.tsv" -y eror -o a.png
    assert_error 1 'nothing to draw' aledg-plot table "$COMMON/errors.tsv" --xrange 9,10 -o a.png
    assert_error 1 'cannot run gnuplot' \
        env PATH="$PWD" "$(command -v aledg-plot)" table "$COMMON/errors.tsv" -o a.png
    assert_equal "$(cat a.png)" old
}

test_one_point_and_a_constant_are_drawn() {
    echo '1 0' | aledg-plot table -o point.png
    printf '1 5\n2 5\n' | aledg-plot table --slope 1 -o constant.png
    [[ -s point.png && -s constant.png ]]
}

test_a_slice_names_the_boundaries_that_it_cuts() {
    aledg-mesh box -n 2,2,2 -o cube.nc
    aledg-plot mesh cube.nc --slice y=1 -o a.svg
    svg_texts a.svg >texts
    assert_equal "$(grep -E '^[xyz]m' texts | xargs)" 'xmin xmax zmin zmax'
    assert_error 1 'y from 0 to 1' aledg-plot mesh cube.nc --slice y=2 -o a.svg
    assert_error 1 'a run file is needed' aledg-plot field cube.nc -o a.svg
}

run_tests "$@"
