#include "state/bdf.h"
#include "support/unit.h"

static double apply(const aledg_stencil *stencil, const double *past, int power)
{
    double sum = 0;
    for (int i = 0; i < stencil->count; i++) sum += stencil->weight[i] * pow(past[i], power);
    return sum;
}

static void check_steps(int order, double time, const double *past)
{
    double rate = 0;
    const aledg_stencil ahead = aledg_extrapolation(order, time, past);
    const aledg_stencil difference = aledg_backward_difference(order, time, past, &rate);
    describe_case("order %d at times %g, %g, %g, %g", order, time, past[0], past[1], past[2]);
    assert_int_equal(ahead.count, order);
    assert_int_equal(difference.count, order);
    for (int power = 0; power <= order; power++) {
        const double value = pow(time, power), slope = power * value / time;
        if (power < order) assert_small(apply(&ahead, past, power) - value, 1e-12);
        assert_small(rate * (value - apply(&difference, past, power)) - slope, 1e-11);
    }
}

static void both_are_exact_on_polynomials_with_uneven_steps(void **state)
{
    (void)state;
    for (int trial = 0; trial < 100; trial++) {
        double times[ALEDG_MAX_LEVELS + 1] = {1 + noise() / 2};
        for (int i = 0; i < ALEDG_MAX_LEVELS; i++) times[i + 1] = times[i] - 0.1 * pow(5, noise());
        for (int order = 1; order <= ALEDG_MAX_LEVELS; order++)
            check_steps(order, times[0], times + 1);
    }
}

static void even_steps_give_the_textbook_coefficients(void **state)
{
    (void)state;
    const double dt = 0.25, past[] = {-dt, -2 * dt, -3 * dt}, gamma[] = {1, 1.5, 11.0 / 6};
    const double alpha[3][3] = {{1}, {2, -0.5}, {3, -1.5, 1.0 / 3}};
    const double beta[3][3] = {{1}, {2, -1}, {3, -3, 1}};
    for (int order = 1; order <= 3; order++) {
        double rate = 0;
        const aledg_stencil ahead = aledg_extrapolation(order, 0, past);
        const aledg_stencil difference = aledg_backward_difference(order, 0, past, &rate);
        describe_case("order %d", order);
        assert_relative(rate * dt, gamma[order - 1], 1e-15);
        for (int i = 0; i < order; i++) {
            assert_relative(rate * dt * difference.weight[i], alpha[order - 1][i], 1e-15);
            assert_relative(ahead.weight[i], beta[order - 1][i], 1e-15);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_are_exact_on_polynomials_with_uneven_steps),
        cmocka_unit_test(even_steps_give_the_textbook_coefficients)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
