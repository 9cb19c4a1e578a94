#include "post/accuracy.h"
#include "support/synthetic_run.h"

static aledg_error error;

static void linear(double time, const double x[3], double values[4])
{
    values[0] = x[0];
    values[1] = time;
    values[2] = 0;
    values[3] = x[1] + 1e6;
}

static aledg_accuracy compare(const synthetic *flow, const char *path, const char *u, const char *v,
                              const char *p)
{
    const char *const texts[3] = {u, v, p};
    aledg_formula *formula[3];
    for (int i = 0; i < 3; i++) {
        formula[i] = aledg_formula_compile(texts[i], "test", NULL, 0, ~0U, &error);
        assert_succeeds(!formula[i], error);
    }
    const aledg_state_formulas exact = {true, {formula[0], formula[1], NULL}, formula[2]};
    aledg_run_file *run = synthetic_run(flow, path, 5);
    aledg_accuracy accuracy;
    assert_succeeds(aledg_measure_accuracy(run, 2, &exact, &accuracy, &error), error);
    aledg_run_close(run);
    for (int i = 0; i < 3; i++) aledg_formula_free(formula[i]);
    return accuracy;
}

static void errors_are_the_integrals(void **path)
{
    for (int dimension = 2; dimension <= 3; dimension++) {
        synthetic flow = {dimension, 2, 2, 1, .fields = linear};
        /* The difference is (0, -1/2); the exact square is x^2 + 1. p - 2y has variance 1/12. */
        aledg_accuracy accuracy = compare(&flow, *path, "x", "2*t", "2*y");
        assert_within(accuracy.error[0], sqrt(0.25 / (4 / 3.0)), 1e-14);
        assert_within(accuracy.error[1], sqrt((1 / 12.0) / (4 / 3.0)), 1e-9);
        assert_int_equal(accuracy.dofs, dimension == 2 ? 4 * (18 + 4) : 8 * (81 + 8));
        assert_true(accuracy.dt == 0.125 && accuracy.time == 0.5);
        flow.pressure_is_fixed = true;
        accuracy = compare(&flow, *path, "0", "0", "y");
        assert_within(accuracy.error[0], sqrt(1 / 3.0 + 0.25), 1e-14);
        assert_within(accuracy.error[1], 1e6 * sqrt(3), 1e-6);
    }
}

static void the_moved_mesh_is_used(void **path)
{
    const synthetic flow = {2, 3, 2, 1, .move = synthetic_bend, .fields = linear};
    assert_within(compare(&flow, *path, "x", "t", "y").error[0], 0, 1e-14);
    assert_within(compare(&flow, *path, "x0 + 0.8*t*y0^2", "t", "y").error[0], 0, 1e-14);
    /* With the Jacobian 1 - 0.16 y0 (1 - 2 x0), the square of x = x0 + 0.4 y0^2 and t = 1/2
     * integrate to 1/3 + 0.4/3 + 0.16/5 + 0.08/6 + 0.032/6 and 1/4. */
    const double square = 1.4 / 3 + 0.16 / 5 + 0.112 / 6 + 0.25;
    assert_within(compare(&flow, *path, "0", "0", "y").error[0], sqrt(square), 1e-14);
}

static void orders_follow_what_changed(void **state)
{
    (void)state;
    const aledg_accuracy coarse = {3, 4, 8, .dt = 0.1};
    aledg_accuracy fine = {3, 4, 64, .dt = 0.025};
    assert_within(aledg_convergence_order(&coarse, &fine, 32), 5, 1e-13);
    fine.cells = 8;
    assert_within(aledg_convergence_order(&coarse, &fine, 8), 1.5, 1e-13);
    assert_true(isnan(aledg_convergence_order(&coarse, &coarse, 2)));
    fine.degree = 5;
    assert_true(isnan(aledg_convergence_order(&coarse, &fine, 32)));
}

/* The second scalar is 3/2 + 2 x - 2 y at t = 1/2, and the formula's square has the mean 5/3. */
static void a_scalar_has_its_own_error(void **path)
{
    for (int dimension = 2; dimension <= 3; dimension++) {
        const synthetic flow = {dimension, 2, 2, 1, .fields = linear, .scalars = 3};
        aledg_run_file *run = synthetic_run(&flow, *path, 5);
        aledg_formula *exact =
            aledg_formula_compile("2*(t + x - y0)", "test", NULL, 0, ~0U, &error);
        double result = 0;
        assert_succeeds(aledg_measure_scalar_error(run, 2, 1, exact, &result, &error), error);
        assert_within(result, sqrt(0.25 / (5 / 3.0)), 1e-14);
        aledg_formula_free(exact);
        aledg_run_close(run);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        synthetic_test(a_scalar_has_its_own_error), synthetic_test(errors_are_the_integrals),
        synthetic_test(the_moved_mesh_is_used), cmocka_unit_test(orders_follow_what_changed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
