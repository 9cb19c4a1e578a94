#include "post/mean_window.h"

#include "post/frame.h"
#include "state/averaged.h"

int64_t aledg_record_at(const aledg_run_file *run, double time, aledg_error *error)
{
    int64_t early = 0;
    for (int64_t late = run->records; late - early > 1;) {
        const int64_t middle = early + (late - early) / 2;
        double found = 0;
        if (aledg_run_read_series(run, ALEDG_SERIES_TIME, middle, 1, &found, error)) return -1;
        *(found <= time ? &early : &late) = middle;
    }
    return early;
}

int aledg_find_mean_window(const aledg_run_file *run, int64_t frame, aledg_mean_window *window,
                           aledg_error *error)
{
    const int column = aledg_find_column(run->header.contents, ALEDG_PER_STEP, ALEDG_MEAN_DURATION);
    if (column < 0)
        return aledg_fail(error,
                          "%s: holds no means; add [mean] to its case, and run that again "
                          "or go on from this run with --from",
                          run->name);
    *window =
        (aledg_mean_window){frame, .record = aledg_record_at(run, run->frame_time[frame], error)};
    if (window->record < 0 ||
        aledg_run_read_series(run, ALEDG_SERIES_TIME, window->record, 1, &window->end, error) ||
        aledg_run_read_column(run, column, 0, window->record, 1, &window->duration, error))
        return -1;
    window->start = window->end - window->duration;
    if (window->end == run->frame_time[frame]) return 0;
    return aledg_fail(error, "%s: is cut short, and lacks the step of its frame at t = %g",
                      run->name, run->frame_time[frame]);
}

static bool is_within(const aledg_mean_window *window, double time)
{
    return time > window->start + 1e-9 * window->duration;
}

static int open_later(const aledg_run_file *run, double start, aledg_mean_window *window,
                      aledg_error *error)
{
    const int64_t frame = aledg_choose_frame(run, start, error);
    if (frame < 0) return -1;
    if (frame >= window->frame)
        return aledg_fail(error,
                          "%s: its means can open only at a frame, and the one nearest to "
                          "t = %g, at %g, is not before their end; output.interval sets the frames",
                          run->name, start, run->frame_time[frame]);
    const double found = run->frame_time[frame];
    if (!is_within(window, found) || fabs(found - start) >= start - window->start) return 0;
    aledg_mean_window before;
    if (aledg_find_mean_window(run, frame, &before, error)) return -1;
    window->earlier = frame;
    window->left_out = before.duration;
    window->duration -= before.duration;
    window->start = before.end;
    return 0;
}

int aledg_choose_mean_window(const aledg_run_file *run, const aledg_problem *problem, int64_t frame,
                             double start, aledg_mean_window *window, aledg_error *error)
{
    if (aledg_find_mean_window(run, frame, window, error)) return -1;
    if (problem->is_steady) return 0;
    if (!(window->duration > 0))
        return aledg_fail(error, "%s: its frame at t = %g has no means yet; mean.start is %g",
                          run->name, window->end, problem->mean_start);
    return is_within(window, start) ? open_later(run, start, window, error) : 0;
}

/* The trapezoidal rule adds dt^3 / 6 to the integral of t^2, whose variance is duration^2 / 12. */
double aledg_drift_error(const aledg_run_file *run, const aledg_mean_window *window,
                         aledg_error *error)
{
    enum { STEPS = 1023 };
    double time[STEPS + 1], sum = 0;
    int64_t first = aledg_record_at(run, window->start, error);
    if (first < 0) return -1;
    for (; window->duration > 0 && first < window->record; first += STEPS) {
        const int64_t steps = window->record - first < STEPS ? window->record - first : STEPS;
        if (aledg_run_read_series(run, ALEDG_SERIES_TIME, first, steps + 1, time, error)) return -1;
        for (int64_t i = 0; i < steps; i++)
            sum += 2 * pow((time[i + 1] - fmax(time[i], window->start)) / window->duration, 3);
    }
    return sum;
}
