#include "base/sampler.h"
#include "support/unit.h"

static void expect(const char *text, bool zero)
{
    const aledg_constant constants[] = {{"A", 0}, {"B", 2}};
    aledg_error error;
    aledg_formula *formula = aledg_formula_compile(text, "here", constants, 2, ~0U, &error);
    if (!formula) fail_msg("%s: %s", text, error.message);
    if (aledg_formula_is_zero(formula) != zero) fail_msg("%s is %szero", text, zero ? "" : "not ");
    aledg_formula_free(formula);
}

static void a_zero_factor_in_each_term_is_seen(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "0",       "-0.0",       "A",       "B-2",         "sin(A)",          "A*sin(t)*x0",
        "x*A",     "-A*x",       "x*-A",    "x/B*A",       "A/(1+x^2)",       "((A*x))",
        "-(A*x)",  "A*x - A*y",  "(B-2)*x", "t*(A*x+A*y)", "A*(x+1) + y*A*t", "0e-3*x",
        "A^2*x^2", "A*(x<0?1:2)"};
    assert_true(aledg_formula_is_zero(NULL));
    for (int i = 0; i < COUNT_OF(texts); i++) expect(texts[i], true);
}

/* To take one of these for zero would silently drop a force or a motion. */
static void nothing_else_is_taken_for_zero(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "1e-300",  "B",        "x",        "-x",          "t",        "A*x + y",     "y - A*x",
        "A + x",   "(A+1)*x",  "x*(A+y)",  "x/A",         "x^A",      "A^x",         "x*y^A",
        "A^A*x",   "cos(A*x)", "x^-A*y",   "A*x<1",       "A*x==A*y", "A*x>0?A:1",   "t<1?A:x",
        "A*x?0:1", "A*x||y",   "max(A,x)", "(A*x)+(y*B)", "1e-0*x",   "A*x + 1e-30", "x*A-y",
        "x*A+-y",  "-A-x",     "(A*x)^A",  "x*B**A"};
    for (int i = 0; i < COUNT_OF(texts); i++) expect(texts[i], false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_zero_factor_in_each_term_is_seen),
                                       cmocka_unit_test(nothing_else_is_taken_for_zero)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
