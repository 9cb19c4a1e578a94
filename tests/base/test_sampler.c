#include "base/sampler.h"

#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { POINTS = 300, PIECE = 4000 };

static double x[POINTS], unmoved_x[POINTS], unmoved_y[POINTS], heat[POINTS], values[POINTS];
static const double *const columns[ALEDG_VARIABLES] = {
    [ALEDG_X] = x, [ALEDG_X0] = unmoved_x, [ALEDG_Y0] = unmoved_y, [ALEDG_SLOT] = heat};

static uint32_t draw(uint32_t count)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(state >> 33) % count;
}

static void scatter(double *column)
{
    for (int i = 0; i < POINTS; i++) column[i] = 0.5 + draw(1000003) / 1000003.0;
}

static aledg_formula *compile(const char *text)
{
    const aledg_constant amplitude = {"A", -0.7};
    aledg_error error;
    const aledg_vocabulary names = {&amplitude, 1, (const char *[]){"C", "T"}, 2, .allowed = ~0U};
    aledg_formula *formula = aledg_formula_compile_with(text, "here", &names, &error);
    if (!formula) fail_msg("%s: %s", text, error.message);
    return formula;
}

/* Grows a formula by replacing a random '@' again and again. Divisors and bases of powers stay away
 * from zero, so that regrouping changes the value by round-off alone. */
static void random_formula(char text[PIECE])
{
    static const char *const rules[] = {
        "@+@",           "@ - @",          "@*@",         "@*@",
        "(@)",           "-(@)",           "@*-@",        "(@+@)*@",
        "@-(@-@)",       "@/(x0*t/x)",     "@/-(t+y0)",   "@/(2+sin(@))",
        "cos(@)",        "-x0^2*@",        "t^-y0*@",     "(@)^2",
        "x**-2/t*@",     "min(@,@)",       "(t<x0?@:@)",  "(x>y0 && t!=1)*@",
        "(t-x0>=0)-@",   "(x0-t==0||x>1)", "@/T^3",       "@-T^2",
        "T^2^x*@",       "T^4*@",          "T^2.5*@",     "exp(sin(@))",
        "log(1+abs(@))", "max(@,T,@)",     "sqrt(T+t)*@", "pow(T,-0.3216)*@",
        "(T<=x)*@",      "hypot(T,@)",     "T^-1.5*@",    "x^(t>1)*@",
        "T^-1+@",        "max(@)"};
    static const char *const leaves[] = {"t",  "t",  "T", "T",    "x",  "x0",
                                         "y0", "z0", "A", "1e-1", "2.5"};
    (void)snprintf(text, PIECE, "%s", draw(10) ? "@" : "x<t?@:@");
    int growth = (int)draw(14);
    for (char *at = strchr(text, '@'); at; at = strchr(text, '@')) {
        if (draw(2)) at = strrchr(text, '@');
        const char *piece = growth-- > 0 ? rules[draw(sizeof rules / sizeof *rules)]
                                         : leaves[draw(sizeof leaves / sizeof *leaves)];
        const size_t length = strlen(piece);
        memmove(at + length, at + 1, strlen(at));
        for (size_t i = 0; i < length; i++) at[i] = piece[i];
    }
}

static void compare_with_formula(const char *text)
{
    aledg_error error;
    aledg_formula *formula = compile(text);
    aledg_sampler *sampler = aledg_sampler_create(formula, POINTS, columns,
                                                  ALEDG_USES_POSITION | ALEDG_USES_SLOTS, &error);
    if (!sampler) fail_msg("%s: %s", text, error.message);
    scatter(unmoved_x); /* Any column may be filled as late as the first evaluation. */
    scatter(unmoved_y);
    for (int call = 0; call < 2; call++) {
        double at[ALEDG_VARIABLES] = {[ALEDG_T] = 0.77 + 0.4 * call};
        scatter(x);
        scatter(heat);
        assert_int_equal(aledg_sampler_evaluate(sampler, at[ALEDG_T], values, &error), 0);
        for (int i = 0; i < POINTS; i++) {
            at[ALEDG_X] = x[i];
            at[ALEDG_SLOT] = heat[i];
            at[ALEDG_X0] = unmoved_x[i];
            at[ALEDG_Y0] = unmoved_y[i];
            const double expected = aledg_formula_value(formula, at);
            if (!(fabs(values[i] - expected) <= 1e-11 * (1 + fabs(expected))))
                fail_msg("%s gives %.17g, not %.17g", text, values[i], expected);
        }
    }
    aledg_sampler_free(sampler);
    aledg_formula_free(formula);
}

static void random_formulas_keep_their_value(void **state)
{
    (void)state;
    for (int trial = 0; trial < 1500; trial++) {
        char text[PIECE];
        random_formula(text);
        compare_with_formula(text);
    }
}

static void usual_motions_keep_their_value(void **state)
{
    (void)state;
    compare_with_formula("A*sin(2*pi*t/4)*sin(2*pi*(y0+0.5))*sin(x0)");
    compare_with_formula("A*y0*sin(3*x0 - 2*t)");
    compare_with_formula("(x0-1)*cos(t) - (y0-1)*sin(t) + 1 - x0");
    compare_with_formula("(x0*1e200)*(t*1e-200)*(y0*1e200)*(t*1e-200)");
}

static void usual_sources_keep_their_value(void **state)
{
    (void)state;
    const char *const sources[] = {"T",          "-T", "-A*T*x", "A*(2 - T)", "T*(1 - T)/(A - T^2)",
                                   "-T*exp(A/T)"};
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) compare_with_formula(sources[i]);
}

static void expect_function(const char *text, double (*f)(double), double ulps,
                            double (*draw_x)(void))
{
    aledg_error error;
    aledg_formula *formula = compile(text);
    aledg_sampler *sampler = aledg_sampler_create(formula, POINTS, columns, ~0U, &error);
    for (int call = 0; call < 100; call++) {
        for (int i = 0; i < POINTS; i++) x[i] = draw_x();
        assert_int_equal(aledg_sampler_evaluate(sampler, 0, values, &error), 0);
        for (int i = 0; i < POINTS; i++)
            if (!(fabs(values[i] - f(x[i])) <= ulps * (DBL_EPSILON * fabs(f(x[i])) + DBL_TRUE_MIN)))
                fail_msg("%s at %.17g gives %.17g, not %.17g", text, x[i], values[i], f(x[i]));
    }
    aledg_sampler_free(sampler);
    aledg_formula_free(formula);
}

static double any_exponent(void)
{
    return ldexp(draw(1 << 30) * 0x1p-30 * 1509 - 800, -(int)draw(12));
}

static double any_positive(void)
{
    return exp(fmax(any_exponent(), -744));
}

static double any_shear(void)
{
    return draw(50) ? exp(any_exponent() / 60) : 0;
}

static double power_law(double shear)
{
    return pow(shear, 0.7);
}

static void vector_functions_agree_with_the_c_library(void **state)
{
    (void)state;
    expect_function("exp(x)", exp, 2, any_exponent);
    expect_function("log(x)", log, 3, any_positive);
    expect_function("x^0.7", power_law, 16, any_shear);
}

/* If the stored part were computed again, it would see the changed column. */
static void unchanging_parts_are_computed_once(void **state)
{
    (void)state;
    aledg_error error;
    aledg_formula *formula = compile("x - (t*(x0 + t))*-y0");
    aledg_sampler *sampler = aledg_sampler_create(formula, 1, columns, ALEDG_USES_POSITION, &error);
    x[0] = 1, unmoved_x[0] = 2, unmoved_y[0] = 3;
    assert_int_equal(aledg_sampler_evaluate(sampler, 1, values, &error), 0);
    assert_true(values[0] == 10);
    x[0] = 2, unmoved_x[0] = unmoved_y[0] = NAN;
    assert_int_equal(aledg_sampler_evaluate(sampler, 2, values, &error), 0);
    assert_true(values[0] == 26);
    aledg_sampler_free(sampler);
    aledg_formula_free(formula);
}

static void no_formula_is_zero(void **state)
{
    (void)state;
    aledg_error error;
    aledg_sampler *sampler = aledg_sampler_create(NULL, POINTS, columns, 0, &error);
    scatter(values);
    assert_int_equal(aledg_sampler_evaluate(sampler, 1, values, &error), 0);
    for (int i = 0; i < POINTS; i++) assert_true(values[i] == 0);
    aledg_sampler_free(sampler);
}

static void a_bad_value_is_located(void **state)
{
    (void)state;
    aledg_error error;
    aledg_formula *formula = compile("t*sqrt(x0)");
    aledg_sampler *sampler = aledg_sampler_create(formula, POINTS, columns, 0, &error);
    scatter(unmoved_x);
    x[POINTS - 1] = 7, unmoved_x[POINTS - 1] = -2;
    assert_int_equal(aledg_sampler_evaluate(sampler, 3, values, &error), -1);
    assert_string_equal(error.message, "here: the value is undefined at t = 3, x = 7, x0 = -2");
    aledg_sampler_free(sampler);
    aledg_formula_free(formula);

    formula = compile("1/T");
    sampler = aledg_sampler_create(formula, POINTS, columns, ALEDG_USES_SLOTS, &error);
    scatter(heat);
    heat[POINTS - 1] = 0;
    assert_int_equal(aledg_sampler_evaluate(sampler, 3, values, &error), -1);
    assert_string_equal(error.message, "here: the value is infinite at t = 3, x = 7, T = 0");
    aledg_sampler_free(sampler);
    aledg_formula_free(formula);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_formulas_keep_their_value),
                                       cmocka_unit_test(usual_motions_keep_their_value),
                                       cmocka_unit_test(usual_sources_keep_their_value),
                                       cmocka_unit_test(unchanging_parts_are_computed_once),
                                       cmocka_unit_test(vector_functions_agree_with_the_c_library),
                                       cmocka_unit_test(no_formula_is_zero),
                                       cmocka_unit_test(a_bad_value_is_located)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
