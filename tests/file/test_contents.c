/* Fields and series beyond the flow's, in a run file and across a resume. */
#include "support/synthetic_run.h"

#include <string.h>

static aledg_error error;

static void shear(double time, const double x[3], double values[4])
{
    for (int i = 0; i < 4; i++) values[i] = time + x[1];
}

static const synthetic plain = {2, 2, 2, 1, .fields = shear, .scalars = 2};
static const synthetic full = {2, 2, 2, 1, .fields = shear, .scalars = 2, .has_columns = true};

static double column_at(const aledg_run_file *run, aledg_scope scope, const char *name, int item,
                        int step)
{
    const int column = aledg_find_column(run->header.contents, scope, name);
    double value = 0;
    assert_true(column >= 0);
    assert_succeeds(aledg_run_read_column(run, column, item, step, 1, &value, &error), error);
    return value;
}

/* The last node of the last cell is the corner (1, 1). */
static void check_frames(const aledg_run_file *run, int frames)
{
    assert_int_equal(run->frames, frames);
    assert_int_equal(run->scalars.count, 2);
    assert_string_equal(run->scalars.name[1], "s1");
    for (int frame = 0; frame < frames; frame++) {
        double scalar[9], lower[4];
        const aledg_registry *contents = run->header.contents;
        const aledg_field_block blocks[] = {{aledg_find_field(contents, "s1"), 3, 1, scalar},
                                            {aledg_find_field(contents, "lower"), 3, 1, lower}};
        for (int i = 0; i < 2; i++)
            assert_succeeds(aledg_run_read_field(run, frame, &blocks[i], &error), error);
        assert_within(scalar[8], synthetic_scalar(1, frame / 4.0, (double[]){1, 1, 0}), 1e-15);
        assert_within(lower[3], frame / 4.0 + 1, 1e-15);
    }
}

static aledg_run_file *go_on(const char *path, const synthetic *flow, int step, int last)
{
    aledg_pool pool = {0};
    const aledg_registry contents = synthetic_contents(flow, &pool);
    const aledg_run_restart restart = {step, step / 8.0, last / 2 + 1, .contents = &contents};
    aledg_run_writer *writer = aledg_run_resume(path, &restart, &error);
    aledg_pool_free(&pool);
    if (!writer) return NULL;
    synthetic_advance(flow, writer, step + 1, last);
    assert_succeeds(aledg_run_finish(writer, true, &error), error);
    return aledg_run_open(path, &error);
}

static void they_survive_a_resume_in_place_and_in_a_copy(void **path)
{
    aledg_run_close(synthetic_run(&full, *path, 6));
    for (int last = 6; last <= 10; last += 4) {
        aledg_run_file *run = go_on(*path, &full, 3, last);
        check_frames(run, last / 2 + 1);
        for (int step = 0; step <= last; step++) {
            assert_within(column_at(run, ALEDG_PER_SURFACE, "area", 1, step), 100 * step + 12, 0);
            assert_within(column_at(run, ALEDG_PER_STEP, "residual", 0, step), 100 * step + 1, 0);
        }
        assert_string_equal(run->header.contents->columns[2].meaning, "third");
        aledg_run_close(run);
    }
}

static void a_series_is_nan_where_it_was_not_registered(void **path)
{
    aledg_run_close(synthetic_run(&plain, *path, 6));
    aledg_run_close(go_on(*path, &full, 2, 6));
    aledg_run_file *run = go_on(*path, &plain, 4, 6);
    check_frames(run, 4);
    for (int step = 0; step <= 6; step++) {
        const double rate = column_at(run, ALEDG_PER_SURFACE, "rate", 1, step);
        assert_true(step == 3 || step == 4 ? rate == 100 * step + 10 : isnan(rate));
    }
    aledg_run_close(run);
}

static void a_resume_with_other_fields_is_refused(void **path)
{
    aledg_run_close(synthetic_run(&plain, *path, 2));
    assert_null(go_on(*path, &(synthetic){2, 2, 2, 1, .fields = shear, .scalars = 3}, 2, 4));
    assert_non_null(strstr(error.message, "fields are not those of its case"));
}

static void every_name_of_the_format_is_taken(void **path)
{
    aledg_run_close(
        synthetic_run(&(synthetic){2, 2, 1, 1, .fields = shear, .has_columns = true}, *path, 0));
    int file = 0;
    char name[NC_MAX_NAME + 1];
    assert_int_equal(nc_open(*path, NC_NOWRITE, &file), NC_NOERR);
    for (int id = 0; nc_inq_dimname(file, id, name) == NC_NOERR; id++)
        if (!aledg_name_is_taken(name)) fail_msg("%s", name);
    for (int id = 0; nc_inq_varname(file, id, name) == NC_NOERR; id++) {
        if (!aledg_name_is_taken(name)) fail_msg("%s", name);
        if (strncmp(name, "probe_", 6) == 0 && strcmp(name, "probe_s0") != 0)
            assert_true(aledg_name_is_taken(name + 6));
    }
    nc_close(file);
    assert_false(aledg_name_is_taken("T") || aledg_name_is_taken("mixing_length"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {synthetic_test(they_survive_a_resume_in_place_and_in_a_copy),
                                       synthetic_test(a_series_is_nan_where_it_was_not_registered),
                                       synthetic_test(a_resume_with_other_fields_is_refused),
                                       synthetic_test(every_name_of_the_format_is_taken)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
