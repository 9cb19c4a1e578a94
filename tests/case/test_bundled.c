#include "case/case.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static aledg_case *read_case(const char *path)
{
    aledg_error error;
    aledg_case *c = aledg_case_read(path, NULL, 0, &error);
    if (!c) fail_msg("%s", error.message);
    return c;
}

static double shifted(const aledg_formula *f, double time, int variable, double shift)
{
    double at[ALEDG_VARIABLES] = {time, 0.31, -0.17, 0.43};
    at[variable] += shift;
    return aledg_formula_value(f, at);
}

static const double h = 1e-4;

static double slope(const aledg_formula *f, double time, int variable)
{
    return (shifted(f, time, variable, h) - shifted(f, time, variable, -h)) / (2 * h);
}

static double laplacian(const aledg_formula *f, double time)
{
    double sum = -6 * shifted(f, time, ALEDG_T, 0);
    for (int v = ALEDG_X; v <= ALEDG_Z; v++)
        sum += shifted(f, time, v, h) + shifted(f, time, v, -h);
    return sum / (h * h);
}

static void expect_navier_stokes(const char *path)
{
    aledg_case *c = read_case(path);
    const aledg_problem *p = aledg_case_problem(c);
    const aledg_formula *const *u = p->exact.velocity;
    const double t = 0.15;
    double divergence = 0;
    assert_true(fabs(shifted(u[0], t, ALEDG_T, 0)) > 0.1);
    for (int i = 0; i < 3; i++) {
        double residual = slope(u[i], t, ALEDG_T) + slope(p->exact.pressure, t, ALEDG_X + i) -
                          p->viscosity * laplacian(u[i], t);
        for (int j = 0; j < 3; j++)
            residual += shifted(u[j], t, ALEDG_T, 0) * slope(u[i], t, ALEDG_X + j);
        assert_true(fabs(residual) < 1e-6);
        divergence += slope(u[i], t, ALEDG_X + i);
    }
    assert_true(fabs(divergence) < 1e-6);
    aledg_case_free(c);
}

static void exact_solutions_solve_the_equations(void **state)
{
    (void)state;
    expect_navier_stokes("share/cases/vortex.ini");
    expect_navier_stokes("share/cases/beltrami.ini");
    expect_navier_stokes("share/cases/free-stream-2d.ini");
    expect_navier_stokes("share/cases/free-stream-3d.ini");
}

/* -laplace p = grad u : grad u^T, and div u = 0. */
static void taylor_green_starts_in_balance(void **state)
{
    (void)state;
    aledg_case *c = read_case("share/cases/taylor-green.ini");
    const aledg_state_formulas *start = &aledg_case_problem(c)->initial;
    double residual = laplacian(start->pressure, 0), divergence = 0;
    assert_true(fabs(residual) > 0.1);
    for (int i = 0; i < 3; i++) {
        divergence += slope(start->velocity[i], 0, ALEDG_X + i);
        for (int j = 0; j < 3; j++)
            residual += slope(start->velocity[i], 0, ALEDG_X + j) *
                        slope(start->velocity[j], 0, ALEDG_X + i);
    }
    assert_true(fabs(residual) < 1e-6 && fabs(divergence) < 1e-6);
    aledg_case_free(c);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(exact_solutions_solve_the_equations),
                                       cmocka_unit_test(taylor_green_starts_in_balance)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
