/* The time over which a frame's means reach. */
#ifndef ALEDG_POST_MEAN_WINDOW_H
#define ALEDG_POST_MEAN_WINDOW_H

#include "file/run_file.h"

typedef struct {
    int64_t frame, record; /* at its end */
    double start, end;
    double duration; /* 0 before the means start, and in a steady run */
    /* A window that opens at an earlier frame leaves out the means up to that. */
    int64_t earlier;
    double left_out; /* their duration, or 0 */
} aledg_mean_window;

/* The whole window of a frame, in a run with [mean]. */
int aledg_find_mean_window(const aledg_run_file *run, int64_t frame, aledg_mean_window *window,
                           aledg_error *error);

/* The same, but it fails unless there are means, and opens at the frame nearest to `start` unless
 * that is NaN. */
int aledg_choose_mean_window(const aledg_run_file *run, const aledg_problem *problem, int64_t frame,
                             double start, aledg_mean_window *window, aledg_error *error);

/* The part by which the window's steps overrate the variance of a steady drift, or -1 on failure.
 */
double aledg_drift_error(const aledg_run_file *run, const aledg_mean_window *window,
                         aledg_error *error);

/* The last record that is no later than the time, or -1 on failure. */
int64_t aledg_record_at(const aledg_run_file *run, double time, aledg_error *error);

#endif
