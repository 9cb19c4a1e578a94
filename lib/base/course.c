#include "base/course.h"

#include <math.h>

/* Bounds of a formula such as t - t never close, so each search has a budget of evaluations. */
enum { SURVEY_SAMPLES = 128, SURVEY_BUDGET = 200, STEP_BUDGET = 2000, BEND_BUDGET = 500 };

typedef struct {
    double time, value;
    uint64_t piece;
} sample;

static sample take(const aledg_course *course, double time)
{
    const aledg_enclosure value = aledg_term_enclose(course->term, course->variables, time, time);
    return (sample){time, isfinite(value.low) ? value.low : NAN, value.piece};
}

double aledg_course_value(const aledg_course *course, double time)
{
    return take(course, time).value;
}

double aledg_course_span(const aledg_course *course)
{
    return fmax(course->high - course->low, 1e-8 * fabs(course->high));
}

static aledg_enclosure enclose(const aledg_course *course, sample a, sample b)
{
    return aledg_term_enclose(course->term, course->variables, a.time, b.time);
}

/* False where no number is left between the two. */
static bool take_middle(const aledg_course *course, sample a, sample b, sample *middle)
{
    const double time = a.time + (b.time - a.time) / 2;
    if (!(time > a.time && time < b.time)) return false;
    *middle = take(course, time);
    return true;
}

/* The slope comes from a neighbour far nearer than the samples' spacing, which a wave may alias. */
static void note(aledg_course *course, sample at, double spacing)
{
    const sample near = take(course, at.time + fmax(1e-5 * spacing, 1e-12 * at.time));
    course->low = fmin(course->low, at.value);
    course->high = fmax(course->high, at.value);
    const double change = fabs(near.value - at.value);
    if (near.piece == at.piece && change > 1e-13 * fabs(at.value))
        course->slope = fmax(course->slope, change / (near.time - at.time));
}

/* How far the bounds between two samples reach beyond the known values. */
static double promise(const aledg_course *course, sample a, sample b)
{
    const aledg_enclosure bounds = enclose(course, a, b);
    return fmax(course->low - bounds.low, bounds.high - course->high);
}

/* The more promising half goes first, since what it finds may settle the other. */
static void widen_range(aledg_course *course, sample a, sample b, int *budget)
{
    sample middle;
    if (promise(course, a, b) <= 0.2 * (course->high - course->low) || --*budget < 0 ||
        !take_middle(course, a, b, &middle))
        return;
    note(course, middle, b.time - a.time);
    const bool later_first = promise(course, middle, b) > promise(course, a, middle);
    widen_range(course, later_first ? middle : a, later_first ? b : middle, budget);
    widen_range(course, later_first ? a : middle, later_first ? middle : b, budget);
}

/* Goes on wherever much of the range is crossed. */
static void steepen_slope(aledg_course *course, sample a, sample b, int *budget)
{
    const aledg_enclosure bounds = enclose(course, a, b);
    const double crossed = fmin(bounds.high, course->high) - fmax(bounds.low, course->low);
    sample middle;
    if (!(crossed > 0.3 * (course->high - course->low)) || --*budget < 0 ||
        !take_middle(course, a, b, &middle))
        return;
    note(course, middle, b.time - a.time);
    steepen_slope(course, a, middle, budget);
    steepen_slope(course, middle, b, budget);
}

void aledg_course_survey(aledg_course *course, double end)
{
    const double golden = (sqrt(5) - 1) / 2, spacing = end / SURVEY_SAMPLES;
    sample samples[SURVEY_SAMPLES + 1];
    course->low = course->high = NAN;
    course->slope = 0;
    for (int i = 0; i <= SURVEY_SAMPLES; i++) {
        samples[i] = take(course, i < SURVEY_SAMPLES ? spacing * (i - fmod(i * golden, 1)) : end);
        note(course, samples[i], spacing);
    }
    for (int i = 0; i < SURVEY_SAMPLES; i++)
        widen_range(course, samples[i], samples[i + 1], &(int){SURVEY_BUDGET});
    for (int i = 0, budget = 5 * SURVEY_BUDGET; i < SURVEY_SAMPLES; i++)
        steepen_slope(course, samples[i], samples[i + 1], &budget);
}

static double find_break(const aledg_course *course, sample a, sample b, int *budget)
{
    const bool is_sure = a.piece != b.piece;
    sample middle;
    if (!is_sure && (--*budget < 0 || !enclose(course, a, b).may_break)) return INFINITY;
    if (!take_middle(course, a, b, &middle)) return is_sure ? a.time : INFINITY;
    const double first = find_break(course, a, middle, budget);
    return isfinite(first) ? first : find_break(course, middle, b, budget);
}

double aledg_course_next_break(const aledg_course *course, double start, double end)
{
    if (!aledg_term_enclose(course->term, course->variables, start, end).may_break) return INFINITY;
    return find_break(course, take(course, start), take(course, end), &(int){STEP_BUDGET});
}

typedef struct {
    const aledg_course *course;
    sample first, last;
    double bulge, tolerance, ripple; /* in the course's units */
    double least_bend;
    int budget, bends; /* the second for tables, whose noise must not use up the first */
} search;

static void seek_ripple(search *s, sample a, sample b)
{
    sample middle;
    if (s->ripple > s->tolerance || --s->budget < 0 || !take_middle(s->course, a, b, &middle))
        return;
    const double x = (middle.time - s->first.time) / (s->last.time - s->first.time);
    const double parabola =
        s->first.value + x * (s->last.value - s->first.value + 4 * (1 - x) * s->bulge);
    s->ripple = fmax(s->ripple, fabs(middle.value - parabola));

    /* Bounds exceed the values by about as much as these vary. What is beyond that may be real. */
    const aledg_enclosure bounds = enclose(s->course, a, b);
    const double low = fmin(fmin(a.value, b.value), middle.value),
                 high = fmax(fmax(a.value, b.value), middle.value);
    const double margin = s->tolerance + (high - low) / 2;
    const bool is_bent = bounds.bend > s->least_bend && --s->bends >= 0;
    if (!(is_bent || bounds.low < low - margin || bounds.high > high + margin)) return;
    seek_ripple(s, a, middle);
    seek_ripple(s, middle, b);
}

aledg_course_shape aledg_course_measure(const aledg_course *course, double start, double end,
                                        double tolerance)
{
    const aledg_enclosure bounds = aledg_term_enclose(course->term, course->variables, start, end);
    const double span = aledg_course_span(course);
    if (!(span > 0) || bounds.high - bounds.low <= tolerance * span) return (aledg_course_shape){0};
    search s = {course,
                take(course, start),
                take(course, end),
                .tolerance = tolerance * span,
                .least_bend = 2 * tolerance,
                .budget = STEP_BUDGET,
                .bends = BEND_BUDGET};
    const sample middle = take(course, (start + end) / 2);
    s.bulge = middle.value - (s.first.value + s.last.value) / 2;
    if (isnan(s.bulge)) return (aledg_course_shape){0}; /* which the solver will report */
    seek_ripple(&s, s.first, middle);
    seek_ripple(&s, middle, s.last);
    return (aledg_course_shape){fabs(s.bulge) / span, s.ripple / span};
}
