#include "base/formula.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static const aledg_constant constants[] = {{"Re", 100}, {"step", 0.5}, {"omega", 3}};

static aledg_formula *compile(const char *text, unsigned allowed, aledg_error *error)
{
    return aledg_formula_compile(text, "here", constants, 3, allowed, error);
}

static void expect_refusal(const char *text, unsigned allowed, const char *cause)
{
    aledg_error error;
    if (compile(text, allowed, &error)) fail_msg("%s was accepted", text);
    if (strncmp(error.message, "here: ", 6) != 0 || !strstr(error.message, cause))
        fail_msg("%s: %s", text, error.message);
}

static void values_follow_mathematics(void **state)
{
    (void)state;
    static const aledg_constant rows[] = {{"1/Re", 0.01},
                                          {"-x^2", -4},
                                          {"x^3^2", 512},
                                          {"x**-1*4", 2},
                                          {"8/x/x", 2},
                                          {"8/-x*x", -8},
                                          {"1 - - + x", 3},
                                          {"1-x-x", -3},
                                          {"1d-3+1.E+1-.5", 9.501},
                                          {"\u2212x\u00a0\u00d7 3", -6},
                                          {"log(exp (x))", 2},
                                          {"log10(Re)", 2},
                                          {"pow(x, 3)", 8},
                                          {"floor(-x/4)", -1},
                                          {"mod(-1, 3) + mod(7, 3)", 3},
                                          {"atan2(0, -1)", M_PI},
                                          {"min(3, x, 5)*max(t, -2)", -2},
                                          {"erf(x) + erfc(x)", 1},
                                          {"sign(t) + sign(0)", -1},
                                          {"step(0)*step + step(t)", 0.5},
                                          {"0.5 && 0.25", 1},
                                          {"1 || 0 && 0", 1},
                                          {"t < 0 && x > 1 + 2", 0},
                                          {"(x >= 2)*omega", 3},
                                          {"t > 0 ? 1 : x == 2 ? -5 : 6", -5},
                                          {"x != 2 || t <= -1", 1},
                                          {"pi", M_PI}};
    const double at[ALEDG_VARIABLES] = {[ALEDG_T] = -1, [ALEDG_X] = 2};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        aledg_error error;
        aledg_formula *formula =
            compile(rows[i].name, ALEDG_USES_TIME | ALEDG_USES_POSITION, &error);
        if (!formula) fail_msg("%s: %s", rows[i].name, error.message);
        const double value = aledg_formula_value(formula, at);
        if (!(fabs(value - rows[i].value) <= 1e-15 * fabs(rows[i].value)))
            fail_msg("%s gives %.17g", rows[i].name, value);
        aledg_formula_free(formula);
    }
}

static void mistakes_are_named(void **state)
{
    (void)state;
    static const char *const rows[][2] = {{"1,5*x", "decimals with a point"},
                                          {"sin(1,5)", "takes 1 argument"},
                                          {"pow(2)", "takes 2"},
                                          {"x=5", "cannot assign"},
                                          {"0<x<1", "do not chain"},
                                          {"2x", "an operator"},
                                          {"x(1+x)", "needs '*'"},
                                          {"re", "did you mean 'Re'?"},
                                          {"sqr(x)", "did you mean 'sqrt'?"},
                                          {"sin x", "needs parentheses"},
                                          {"(x", "no ')'"},
                                          {"x)", "no '('"},
                                          {"x?1", "no ':'"},
                                          {"x:1", "no '?'"},
                                          {"x+", "ends where"},
                                          {" ", "empty"},
                                          {"1.2.3", "not a number"},
                                          {"1e999", "too large"},
                                          {"1/0", "infinite"},
                                          {"min(1, sqrt(-1))", "undefined"},
                                          {"_pi", "unknown name"},
                                          {"t", "may depend on x y z"}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        expect_refusal(rows[i][0], ALEDG_USES_POSITION, rows[i][1]);
    expect_refusal("-omega", ALEDG_USES_BODY, "both a constant and a variable");
}

static void limits_are_exact(void **state)
{
    (void)state;
    aledg_error error;
    double value = 0;
    char text[ALEDG_MAX_FORMULA_LENGTH + 2] = "";
    for (int i = 0; i < ALEDG_MAX_FORMULA_LENGTH; i++) text[i] = "+1"[i % 2];
    assert_int_equal(aledg_formula_number(text, &value, &error), 0);
    assert_true(2 * value == ALEDG_MAX_FORMULA_LENGTH);
    text[ALEDG_MAX_FORMULA_LENGTH] = '0';
    expect_refusal(text, 0, "the limit is 4000");

    enum { DEEPER = ALEDG_MAX_FORMULA_DEPTH + 1 };
    memset(text, 0, sizeof text);
    memset(text, '(', DEEPER);
    text[DEEPER] = '7';
    memset(text + DEEPER + 1, ')', DEEPER - 1);
    assert_int_equal(aledg_formula_number(text + 1, &value, &error), 0);
    assert_true(value == 7);
    expect_refusal(text, 0, "limit of 64");
}

static void variables_are_reported(void **state)
{
    (void)state;
    aledg_error error;
    aledg_formula *formula = compile("exp(t)*x0 + max(ny, 1)", ~0U, &error);
    assert_int_equal(aledg_formula_uses(formula), 1 << ALEDG_T | 1 << ALEDG_X0 | 1 << ALEDG_NY);
    assert_int_equal(aledg_formula_uses(NULL), 0);
    aledg_formula_free(formula);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_follow_mathematics), cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(limits_are_exact), cmocka_unit_test(variables_are_reported)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
