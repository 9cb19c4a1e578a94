#!/bin/bash
# share/study.mk: what it makes, and what it makes again.
. "$(dirname "$0")/harness.sh"

write_study() {
    ln -s "$ROOT/share" share
    export ALEDG_BIN=${ALEDG_BIN:-$ROOT/bin}
    aledg-run --show vortex >case.ini
    cat >Makefile <<'END'
include share/study.mk
degree = 2 3
cells = 2 4
step = 1/100
CASE = case.ini
MESH = aledg-mesh box -n $(cells),$(cells) --lower -0.5 --upper 0.5
OPTIONS = -s space.degree=$(degree) -s time.dt=$(step) -s time.end=0.02 -s 'flow.fx=$(force)'
force = 0 * max(1, 2)
all: $(call table,errors.tsv,aledg-err,$(call runs,space,step degree cells))
END
}

# makes RUNS [ARGUMENT]...: make succeeds, with this many runs.
makes() {
    make "${@:2}" >made
    assert_equal "$(awk '/^run / { runs++ } END { print runs + 0 }' made)" "$1"
}

test_a_study_makes_every_combination_once() {
    write_study
    makes 4 -j4
    assert_equal "$(table_column degree errors.tsv | xargs)" '2 2 3 3'
    assert_equal "$(table_column cells errors.tsv | xargs)" '4 16 4 16'
    assert_equal "$(table_last file errors.tsv)" runs/space_1over100_3_4.nc
    make --question errors.tsv
    echo mine >runs/notes
    make clean
    assert_equal "$(find . -type f | sort | xargs)" './Makefile ./case.ini ./made ./runs/notes'
}

test_only_what_changed_is_made_again() {
    write_study
    makes 4
    echo '# a comment' >>Makefile
    makes 0 RANKS=2
    makes 2 cells='2 3 4'
    assert_equal "$(table_rows errors.tsv)" 6
    makes 0
    assert_equal "$(table_rows errors.tsv)" 4
    makes 2 degree=2 force=1
    makes 2
    touch case.ini
    makes 4
}

test_a_failed_run_takes_no_name_and_spoils_no_result() {
    write_study
    makes 1 degree=2 cells=2
    cp runs/space_1over100_2_2.nc good.nc
    assert_status 2 make degree=2 cells=2 force='sqrt(0.015 - t)'
    cmp runs/space_1over100_2_2.nc good.nc
    assert_close "$(aledg-log runs/space_1over100_2_2.nc.part | table_last time)" 0.01 1e-9
    assert_status 2 make degree=3 cells=2 force='sqrt(0.015 - t)'
    [[ ! -e runs/space_1over100_3_2.nc ]]
    makes 1 cells=2
}

test_an_interrupted_run_is_resumed_unless_its_inputs_changed() {
    write_study
    local one=(degree=2 cells=2) hurried=(RUN_FLAGS='--max-wall 1e-6')
    assert_status 2 make "${one[@]}" "${hurried[@]}"
    makes 0 "${one[@]}"
    assert_contains made 'resume runs/'
    assert_close "$(table_last time errors.tsv)" 0.02 1e-12
    assert_status 2 make "${one[@]}" "${hurried[@]}" force=1
    makes 1 "${one[@]}" force=2
    assert_status 2 make "${one[@]}" "${hurried[@]}" force=1
    touch -d tomorrow case.ini
    makes 1 "${one[@]}" force=1
    assert_equal "$(ls runs)" space_1over100_2_2.nc
}

test_runs_on_several_ranks_and_a_mesh_from_a_rule() {
    write_study
    printf 'mesh.nc:\n\taledg-mesh box -n 3,3 --lower -0.5 --upper 0.5 -o $@\n' >>Makefile
    export SCRATCH
    export -f ranks
    cat >launch <<'END'
#!/bin/bash
echo "$2" >>launched
echo "$OMPI_MCA_orte_tmpdir_base" >>sessions
ranks "${@:2}"
END
    chmod +x launch
    makes 2 -j2 RANKS=2 MPIRUN=./launch MESH=mesh.nc cells=any
    assert_equal "$(xargs <launched) $(table_last cells errors.tsv)" '2 2 9'
    assert_equal "$(sort -u sessions | wc -l)" 2
}

test_mistakes_are_named() {
    write_study
    assert_status 2 make cells=
    assert_contains stderr "no values for 'cells'"
    cat >>Makefile <<'END'
all: $(call run,same)
force = 1
all: $(call run,same)
END
    assert_status 2 make
    assert_contains stderr 'two different commands would make runs/same.nc'
}

run_tests "$@"
