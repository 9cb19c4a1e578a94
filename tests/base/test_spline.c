#include "base/course.h"
#include "base/sampler.h"
#include "base/table_reach.h"

#include "support/unit.h"

#include <string.h>

static aledg_pool pool;
static aledg_error error;

static int release(void **state)
{
    (void)state;
    aledg_pool_free(&pool);
    return 0;
}

/* From 0 to 1, with each inner row off its even place by up to this part of the spacing. */
static aledg_spline tabulate(double (*f)(double), size_t count, double unevenness)
{
    aledg_row *row = new_zeros(&pool, count, sizeof *row);
    for (size_t i = 0; i < count; i++) {
        row[i].x = ((double)i + (i % (count - 1) ? unevenness * noise() : 0)) / (double)(count - 1);
        row[i].y = f(row[i].x);
    }
    return (aledg_spline){.rows = {"Q", "", count, row}};
}

static aledg_spline fitted(aledg_spline spline, bool is_periodic, bool is_linear)
{
    spline.is_periodic = is_periodic;
    spline.is_linear = is_linear;
    if (is_periodic) spline.rows.row[spline.rows.count - 1].y = spline.rows.row[0].y;
    assert_int_equal(aledg_spline_fit(&spline, &pool, &error), 0);
    return spline;
}

static aledg_formula *compile(const char *text, const aledg_spline *table)
{
    const aledg_vocabulary names = {
        .allowed = ALEDG_USES_TIME | ALEDG_USES_POSITION, .tables = table, .table_count = 1};
    return aledg_formula_compile_with(text, "test", &names, &error);
}

static double wave(double x)
{
    return sin(2 * M_PI * x + 1.55);
}

static double largest_error(const aledg_spline *spline, double (*f)(double), double from, double to)
{
    double worst = 0;
    for (int i = 0; i <= 2000; i++) {
        const double x = from + (to - from) * i / 2000;
        worst = worse(worst, aledg_spline_held(spline, x) - f(x));
    }
    return worst;
}

/* Hall and Meyer's bound for a spline is 5 h^4 / 384 times the fourth derivative. */
static void smooth_rows_give_the_spline_of_order_four(void **state)
{
    (void)state;
    for (size_t count = 21; count < 1000; count = 3 * count) {
        const double scale = pow(2 * M_PI * 1.4 / (double)(count - 1), 4);
        const aledg_spline periodic = fitted(tabulate(wave, count, 0.2), true, false),
                           open = fitted(tabulate(wave, count, 0.2), false, false);
        assert_small(largest_error(&periodic, wave, -2.5, 3), 5 * scale / 384);
        assert_small(largest_error(&open, wave, 0, 1), scale / 20);
        for (size_t i = 0; i + 1 < count; i++) {
            const aledg_piece a = aledg_spline_piece(&periodic, i),
                              b = aledg_spline_piece(&periodic, (i + 1) % (count - 1));
            assert_small((a.early + 2 * a.late) / (a.width * a.width) -
                             (b.early - b.late) / (b.width * b.width),
                         1e-7);
        }
    }
}

static void expect_no_overshoot(aledg_row *row, size_t count)
{
    const aledg_spline spline = fitted((aledg_spline){.rows = {"Q", "", count, row}}, false, false);
    for (size_t i = 0; i + 1 < count; i++)
        for (int k = 1; k < 20; k++) {
            const double y =
                aledg_spline_held(&spline, row[i].x + (row[i + 1].x - row[i].x) * k / 20);
            describe_case("row %zu of %zu", i, count);
            assert_small(fmax(0, (y - row[i].y) * (y - row[i + 1].y)), 1e-14);
        }
}

static double stepped_ramp(double x)
{
    return x + 100 * (x > 0.505);
}

static double decay(double x)
{
    return pow(10, -7 * x);
}

static void rough_rows_are_not_overshot(void **state)
{
    (void)state;
    expect_no_overshoot((aledg_row[]){{0, 0}, {1, 1}, {9, 1}, {10, 0}}, 4);
    expect_no_overshoot((aledg_row[]){{0, 0}, {0.5, 0.8}, {1, 1}, {9, 1}, {9.5, 0.8}, {10, 0}}, 6);
    expect_no_overshoot((aledg_row[]){{0, 0}, {1, 0}, {1.001, 1}, {1.002, 1}, {1.003, 0}, {5, 0}},
                        6);
    expect_no_overshoot((aledg_row[]){{0, 0}, {1, 1}, {1.0001, 0.99}, {2, 2}, {3, 3}, {4, 4}}, 6);
    expect_no_overshoot(tabulate(decay, 8, 0).rows.row, 8);
    const aledg_spline step = fitted(tabulate(stepped_ramp, 101, 0), false, false);
    assert_small(largest_error(&step, stepped_ramp, 0, 0.49), 1e-13);
    assert_small(largest_error(&step, stepped_ramp, 0.52, 1), 1e-12);
}

static double rough(double x)
{
    return wave(x) + 0.1 * noise();
}

static void extents_hold_all_values(void **state)
{
    (void)state;
    for (int kind = 0; kind < 8; kind++) {
        const aledg_spline spline =
            fitted(tabulate(kind & 4 ? rough : wave, 300, 0.45), kind & 1, kind & 2);
        for (int trial = 0; trial < 300; trial++) {
            const double length = pow(10, 2 * noise() - 2);
            const double from = kind & 1 ? 3 * noise() : (1 - length) * fabs(noise());
            const aledg_extent extent = aledg_spline_extent(&spline, from, from + length);
            const double first = aledg_spline_held(&spline, from),
                         last = aledg_spline_held(&spline, from + length);
            double low = INFINITY, high = -INFINITY;
            for (int i = 0; i <= 100; i++) {
                const double y = aledg_spline_held(&spline, from + length * i / 100);
                assert_small(y - first - (last - first) * i / 100, extent.bend + 1e-12);
                low = fmin(low, y);
                high = fmax(high, y);
            }
            assert_small(fmax(0, fmax(extent.low - low, high - extent.high)), 1e-12);
            if (!(kind & 4)) assert_small(extent.high - extent.low - (high - low), 2e-3);
        }
    }
}

static double slope_with_spike(double x)
{
    return x + 0.01 * (fabs(x - 0.31234) < 6e-6);
}

static void a_small_spike_on_a_slope_is_seen(void **state)
{
    (void)state;
    const aledg_spline spline = fitted(tabulate(slope_with_spike, 100001, 0), false, false);
    aledg_formula *formula = compile("3*Q(t)", &spline);
    aledg_course course = {.term = aledg_term_read(formula, &pool)};
    aledg_course_survey(&course, 1);
    assert_true(aledg_course_measure(&course, 0.1, 0.9, 1e-3).ripple > 1e-3);
    assert_small(aledg_course_measure(&course, 0.32, 0.9, 1e-3).ripple, 1e-12);
    aledg_formula_free(formula);
}

static void only_sharp_kinks_of_lines_are_breaks(void **state)
{
    (void)state;
    aledg_row ramp[] = {{0, 0}, {0.25, 1}, {0.5, 1}, {1, 0}};
    const aledg_spline splines[] = {fitted((aledg_spline){.rows = {"Q", "", 4, ramp}}, true, true),
                                    fitted(tabulate(wave, 100, 0), true, true)};
    aledg_formula *sharp = compile("Q(t/2)", splines), *round = compile("Q(t)", splines + 1);
    const aledg_course courses[] = {{.term = aledg_term_read(sharp, &pool)},
                                    {.term = aledg_term_read(round, &pool)}};
    assert_small(aledg_course_next_break(courses, 6.1, 9) - 6.5, 1e-14);
    assert_small(aledg_course_next_break(courses, 7.1, 9) - 8, 1e-14);
    assert_true(isinf(aledg_course_next_break(courses + 1, 0, 9)));
    aledg_formula_free(sharp);
    aledg_formula_free(round);
}

static void the_sampler_looks_up_columns_and_names_a_miss(void **state)
{
    (void)state;
    enum { POINTS = 300 };
    const aledg_spline spline = fitted(tabulate(wave, 2000, 0.3), false, false);
    aledg_formula *formula = compile("Q(t)*Q(y)/(2 + Q(x)) - Q(x*y) + (Q(x) > 9)", &spline);
    double *x = new_numbers(&pool, POINTS), *y = new_numbers(&pool, POINTS), values[POINTS];
    for (int i = 0; i < 2 * POINTS; i++) (i % 2 ? x : y)[i / 2] = fabs(noise());
    const double *const columns[ALEDG_VARIABLES] = {[ALEDG_X] = x, [ALEDG_Y] = y};
    aledg_sampler *sampler = aledg_sampler_create(formula, POINTS, columns, 1 << ALEDG_X, &error);
    assert_int_equal(aledg_sampler_evaluate(sampler, 0.4, values, &error), 0);
    for (int i = 0; i < POINTS; i++)
        assert_small(values[i] - wave(0.4) * wave(y[i]) / (2 + wave(x[i])) + wave(x[i] * y[i]),
                     1e-10);
    x[277] = 1.5;
    assert_int_equal(aledg_sampler_evaluate(sampler, 0.4, values, &error), -1);
    assert_non_null(strstr(error.message, "Q(1.5) is outside the table, which runs from 0 to 1"));
    aledg_sampler_free(sampler);
    aledg_formula_free(formula);
}

static void leaving_the_rows_is_foreseen_and_never_hidden(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        bool leaves;
    } rows[] = {{"Q(t)", true},
                {"Q(t) > 0", true},
                {"y*Q(t/2)", false},
                {"t < 1 ? Q(t) : 0", false},
                {"t < 1 ? y*Q(t) : 0", false},
                {"t < 5 ? 0 : Q(7)", false},
                {"Q(min(t, 1)) + Q(mod(t, 1)) + Q(t - t)", false},
                {"y + Q(2*exp(-(1e4*(t - 2))^2))", true}};
    const aledg_spline spline = fitted(tabulate(wave, 20, 0), false, false);
    for (int i = 0; i < COUNT_OF(rows); i++) {
        aledg_formula *formula = compile(rows[i].text, &spline);
        describe_case("%s", rows[i].text);
        const bool is_nan = isnan(aledg_formula_value(formula, (double[ALEDG_VARIABLES]){2}));
        assert_small(is_nan - rows[i].leaves, 0);
        assert_small(aledg_formula_check_reach(formula, 0, rows[i].leaves ? 3 : 2, &error) +
                         rows[i].leaves,
                     0);
        aledg_formula_free(formula);
    }
    assert_null(compile("Q(-1) > 0", &spline));
    assert_non_null(strstr(error.message, "Q(-1) is outside"));
}

static double noisy(double x)
{
    return wave(x) + 0.01 * sqrt(3) * noise();
}

/* A parabola fitted to n rows has 1.5 / sqrt(n) of their noise in its middle, and twice that at its
 * ends. */
static void smoothing_keeps_the_curve_and_drops_the_noise(void **state)
{
    (void)state;
    for (int is_periodic = 0; is_periodic < 2; is_periodic++) {
        aledg_spline spline = tabulate(noisy, 50001, 0);
        assert_relative(aledg_rows_noise(&spline.rows), 0.01, 0.3);
        aledg_rows_smooth(&spline.rows, 0.04, is_periodic, &pool);
        spline = fitted(spline, is_periodic, false);
        assert_small(largest_error(&spline, wave, 0, 1), 3 * 0.01 * 3 / sqrt(2000));
    }
    const aledg_spline clean = tabulate(wave, 1000, 0.3);
    assert_small(aledg_rows_noise(&clean.rows), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smooth_rows_give_the_spline_of_order_four),
        cmocka_unit_test(rough_rows_are_not_overshot),
        cmocka_unit_test(extents_hold_all_values),
        cmocka_unit_test(a_small_spike_on_a_slope_is_seen),
        cmocka_unit_test(only_sharp_kinks_of_lines_are_breaks),
        cmocka_unit_test(the_sampler_looks_up_columns_and_names_a_miss),
        cmocka_unit_test(leaving_the_rows_is_foreseen_and_never_hidden),
        cmocka_unit_test(smoothing_keeps_the_curve_and_drops_the_noise)};
    return cmocka_run_group_tests(tests, NULL, release);
}
