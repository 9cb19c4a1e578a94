#include "base/table.h"
#include "post/series.h"
#include "support/synthetic_run.h"

enum { STEPS = 512 }; /* The last record then stands alone in its chunk. */

static aledg_error error;
static aledg_table table;

static void rest(double time, const double x[3], double values[4])
{
    for (int i = 0; i < 4; i++) values[i] = 0 * time * x[0];
}

typedef int table_writer(const aledg_run_file *run, FILE *stream, aledg_error *error);

/* The table replaces the run, which is open by then. */
static void make_table(const char *path, table_writer *write)
{
    aledg_run_file *run =
        synthetic_run(&(synthetic){2, 2, 1, 1, .fields = rest, .has_columns = true}, path, STEPS);
    remove(path);
    FILE *stream = fopen(path, "w");
    assert_succeeds(write(run, stream, &error), error);
    fclose(stream);
    aledg_run_close(run);
    assert_succeeds(aledg_table_read(path, &table, &error), error);
}

/* The column is first + slope * row. */
static void check_column(const char *name, double first, double slope)
{
    const int column = aledg_table_column(&table, name, &error);
    assert_succeeds(column < 0, error);
    for (size_t row = 0; row < table.rows; row++) {
        double value = 0;
        assert_succeeds(aledg_table_number(&table, row, column, &value, &error), error);
        assert_within(value, first + slope * (double)row, 1e-11);
    }
}

static void slopes_of_parabolas_are_exact_on_uneven_steps(void **state)
{
    (void)state;
    const double time[] = {0, 0.1, 0.4, 0.45, 1};
    double value[5];
    for (int i = 0; i < 5; i++) value[i] = 3 * time[i] * time[i] - time[i] + 2;
    for (int i = 0; i < 5; i++)
        assert_within(aledg_series_slope(time, value, 5, i), 6 * time[i] - 1, 1e-13);
    assert_within(aledg_series_slope(time, value, 2, 1), -0.7, 1e-13);
    assert_true(isnan(aledg_series_slope(time, value, 1, 0)));
}

static void energy_has_the_start_and_its_decay(void **path)
{
    make_table(*path, aledg_write_energy);
    assert_int_equal(table.rows, STEPS + 1);
    check_column("time", 0, 0.125);
    check_column("dissipation", 0, -0.25);
    check_column("numerical", -1, -0.25);
    aledg_table_free(&table);
}

static void the_log_has_each_step_once(void **path)
{
    make_table(*path, aledg_write_log);
    assert_int_equal(table.rows, STEPS);
    check_column("step", 1, 1);
    check_column("pressure_iterations", 7, 0);
    check_column("wall_time", 1, 1);
    check_column("time_error", 1 / 64.0, 1 / 64.0);
    check_column("residual", 101, 100);
    aledg_table_free(&table);
}

static int write_lid_force(const aledg_run_file *run, FILE *stream, aledg_error *failure)
{
    return aledg_write_force(run, 1, stream, failure);
}

static void a_force_is_the_sum_of_its_parts(void **path)
{
    make_table(*path, write_lid_force);
    assert_int_equal(table.rows, STEPS);
    check_column("fy_pressure", 113, 100);
    check_column("fy_viscous", 119, 100);
    check_column("fy", 232, 200);
    check_column("tz", 240, 200);
    check_column("angle", 103, 100);
    check_column("work", 104, 100);
    aledg_table_free(&table);
}

static int write_lid_flux(const aledg_run_file *run, FILE *stream, aledg_error *failure)
{
    return aledg_write_flux(run, 1, stream, failure);
}

static void fluxes_come_in_the_order_of_their_registration(void **path)
{
    make_table(*path, write_lid_flux);
    assert_true(table.rows == STEPS && table.columns == 3);
    assert_string_equal(table.column_name[1], "rate");
    check_column("time", 0.125, 0.125);
    check_column("rate", 110, 100);
    check_column("area", 112, 100);
    aledg_table_free(&table);
}

static int write_probe(const aledg_run_file *run, FILE *stream, aledg_error *failure)
{
    const aledg_problem problem = {.probe_count = 1, .probes = &(aledg_probe){.name = "floor"}};
    return aledg_write_probe_series(run, &problem, -1, stream, failure);
}

static void a_scalar_follows_the_name_of_the_probe(void **path)
{
    make_table(*path, write_probe);
    assert_string_equal(aledg_table_field(&table, 0, 8), "floor");
    check_column("v", 101, 100);
    check_column("s0", 103, 100);
    aledg_table_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slopes_of_parabolas_are_exact_on_uneven_steps),
        synthetic_test(energy_has_the_start_and_its_decay),
        synthetic_test(the_log_has_each_step_once),
        synthetic_test(a_force_is_the_sum_of_its_parts),
        synthetic_test(fluxes_come_in_the_order_of_their_registration),
        synthetic_test(a_scalar_follows_the_name_of_the_probe)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
