#include "state/signals.h"

aledg_drive aledg_signals_drive(const aledg_signals *signals, double time)
{
    /* A displacement is rounded at 1e-16 of what it covers in its period and the time so far. */
    aledg_drive drive = signals->drive;
    if (signals->period > 0)
        drive.instant = 3e-6 * sqrt(signals->period * (signals->period + time));
    return drive;
}

/* A small, quick motion or pulse is lost in the flow's norms, and may still decide a load. */
void aledg_signals_estimate(const aledg_signals *signals, const aledg_clock *clock,
                            aledg_estimate *estimate)
{
    const aledg_stencil *stencil = &clock->explicit;
    if (estimate->is_starting) return;
    for (const aledg_signal *signal = signals->first; signal; signal = signal->next) {
        const aledg_course *course = &signal->course;
        double gap = aledg_course_value(course, clock->time);
        for (int i = 0; i < stencil->count; i++)
            gap -= stencil->weight[i] * aledg_course_value(course, clock->past[i]);
        const double error = aledg_gap_error(estimate, fabs(gap), aledg_course_span(course) / 2);
        aledg_estimate_add(estimate, error, aledg_formula_origin(signal->formula));
        estimate->rate =
            fmax(estimate->rate, pow(error / estimate->weight, 1.0 / stencil->count) / clock->dt);
    }
}

double aledg_signals_next_break(const aledg_signals *signals, double start, double end)
{
    double first = INFINITY;
    for (const aledg_signal *signal = signals->first; signal; signal = signal->next)
        first = fmin(first, aledg_course_next_break(&signal->course, start, fmin(first, end)));
    return first;
}

const aledg_formula *aledg_signals_unresolved(const aledg_signals *signals, double start,
                                              double end, double tolerance)
{
    const double most_bulge = 2 * cbrt(tolerance * tolerance);
    for (const aledg_signal *signal = signals->first; signal; signal = signal->next) {
        const aledg_course_shape shape =
            aledg_course_measure(&signal->course, start, end, tolerance);
        if (shape.ripple > tolerance || shape.bulge > most_bulge) return signal->formula;
    }
    return NULL;
}

static double whole_value(const aledg_signal *signal, double time)
{
    double variables[ALEDG_VARIABLES];
    for (int v = 0; v < ALEDG_VARIABLES; v++) variables[v] = signal->course.variables[v];
    variables[ALEDG_T] = time;
    return aledg_formula_value(signal->formula, variables);
}

int aledg_signals_check_break(const aledg_signals *signals, double before, double after,
                              aledg_error *error)
{
    for (const aledg_signal *signal = signals->first; signal; signal = signal->next) {
        const aledg_course *course = &signal->course;
        const double from = whole_value(signal, before), to = whole_value(signal, after);
        const double smooth =
            1e-3 * (course->high - course->low) + 10 * course->slope * (after - before);
        if (signal->is_displacement && fabs(to - from) > smooth + 1e-12 * fabs(to))
            return aledg_fail(error,
                              "%s: jumps from %g to %g at t = %g, which takes an infinite speed; "
                              "make the motion continuous",
                              aledg_formula_origin(signal->formula), from, to, before);
    }
    return 0;
}
