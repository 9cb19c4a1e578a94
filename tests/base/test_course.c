#include "base/course.h"

#include "support/unit.h"

#include <stdio.h>

typedef struct {
    aledg_pool pool;
    aledg_formula *formula;
    aledg_course course;
} subject;

static subject read_course(const char *text)
{
    aledg_error error;
    subject s = {.formula = aledg_formula_compile(text, "test", NULL, 0,
                                                  ALEDG_USES_TIME | ALEDG_USES_POSITION, &error)};
    describe_case("%s", text);
    assert_non_null(s.formula);
    s.course = (aledg_course){aledg_term_read(s.formula, &s.pool), {[ALEDG_X] = 0.3}, 0, 0, 0};
    return s;
}

static void release(subject *s)
{
    aledg_formula_free(s->formula);
    aledg_pool_free(&s->pool);
}

/* How far the formula's own values lie outside the bounds, and how wide those are at one time. */
static void check_bounds(const char *text)
{
    subject s = read_course(text);
    double variables[ALEDG_VARIABLES] = {[ALEDG_X] = 0.3};
    for (int trial = 0; trial < 200; trial++) {
        const double start = 4 * noise(), length = pow(10, 2 * noise() - 1);
        const aledg_enclosure bounds =
            aledg_term_enclose(s.course.term, variables, start, start + length);
        const double time = variables[ALEDG_T] = start + length * (noise() + 1) / 2;
        const double value = aledg_formula_value(s.formula, variables);
        if (!isfinite(value)) continue;
        assert_small(fmax(0, fmax(bounds.low - value, value - bounds.high)),
                     1e-12 * (1 + fabs(value)));
        assert_small(aledg_course_value(&s.course, time) - value, 1e-12 * (1 + fabs(value)));
    }
    release(&s);
}

static void bounds_hold_for_every_function_and_operator(void **state)
{
    (void)state;
    seed_noise(1);
    for (const aledg_function *f = aledg_functions; f->name; f++) {
        char text[128];
        (void)snprintf(text, sizeof text, f->of_one ? "%s(0.7*t - x)" : "%s(0.7*t - x, 1.3 - t*t)",
                       f->name);
        check_bounds(text);
    }
    const char *const texts[] = {"-t^2",
                                 "2^-t^2",
                                 "t^3 - t/(x - t)",
                                 "t^-1 + t^-2",
                                 "abs(t)^t",
                                 "1 - t - -t*t/2/x",
                                 "(t < 1) + 2*(t <= x) + 4*(t > -1) + 8*(t >= 2)",
                                 "(floor(t) == 1) - (floor(t) != 2)",
                                 "t > 0 && t < 1 || t > 2",
                                 "t < 0 ? t < -1 ? 3 : t : t < 1 ? -t : 5",
                                 "mod(t, 0.7)",
                                 "mod(t, -0.7)",
                                 "max(t, -t, 1)",
                                 "sqrt(t)*(t > 0)"};
    for (int i = 0; i < COUNT_OF(texts); i++) check_bounds(texts[i]);
}

static double next_break(const char *text, double start, double end)
{
    subject s = read_course(text);
    const double time = aledg_course_next_break(&s.course, start, end);
    release(&s);
    return time;
}

static void the_first_break_is_found_to_the_last_digit(void **state)
{
    (void)state;
    assert_true(next_break("t > 0.52 && t < 0.5200001", 0, 100) == 0.52);
    assert_true(next_break("t < 0.5", 0, 100) == nextafter(0.5, 0));
    assert_relative(next_break("min(10*t, 1)", 0, 8), 0.1, 1e-15);
    assert_relative(next_break("abs(sin(t))", 1, 100), M_PI, 1e-15);
    assert_relative(next_break("mod(t, 0.1)", 0.31, 100), 0.4, 1e-15);
    assert_relative(next_break("x < t", 0, 1), 0.3, 1e-15);
    assert_true(isinf(next_break("abs(x - t) + (x < 1)*sin(t)", 0, 100)));
}

static void no_pulse_is_too_short_to_be_seen(void **state)
{
    (void)state;
    const char *const shapes[] = {"exp(-((t - %.17g)/1e-7)^2)", "3 + 1/(1 + ((t - %.17g)/1e-7)^2)",
                                  "x/0.3/cosh((t - %.17g)/1e-7)^2"};
    seed_noise(2);
    for (int i = 0; i < 30; i++) {
        char text[128];
        const double at = 0.5 + 0.4 * noise();
        (void)snprintf(text, sizeof text, shapes[i % COUNT_OF(shapes)], at);
        subject s = read_course(text);
        aledg_course_survey(&s.course, 1);
        assert_relative(aledg_course_span(&s.course), 1, 0.3);
        assert_small(log(s.course.slope * 1e-7), 1.5);
        assert_true(aledg_course_measure(&s.course, 0, 1, 1e-3).ripple > 1e-3);
        assert_true(aledg_course_measure(&s.course, at + 1e-4, 1, 1e-3).ripple < 1e-3);
        release(&s);
    }
}

static void whole_periods_are_not_taken_for_rest(void **state)
{
    (void)state;
    subject s = read_course("sin(2*pi*t)");
    aledg_course_survey(&s.course, 1024);
    assert_relative(s.course.slope, 2 * M_PI, 0.1);
    assert_true(aledg_course_measure(&s.course, 0, 64, 1e-3).ripple > 1e-3);
    const aledg_course_shape crest = aledg_course_measure(&s.course, 0.23, 0.27, 1e-3);
    assert_relative(crest.bulge, (1 - cos(0.04 * M_PI)) / 2, 0.1);
    assert_small(crest.ripple, 1e-5);
    release(&s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_hold_for_every_function_and_operator),
        cmocka_unit_test(the_first_break_is_found_to_the_last_digit),
        cmocka_unit_test(no_pulse_is_too_short_to_be_seen),
        cmocka_unit_test(whole_periods_are_not_taken_for_rest)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
