/* The means of all that a run records of each step. */
#ifndef ALEDG_POST_MEAN_SERIES_H
#define ALEDG_POST_MEAN_SERIES_H

#include "post/mean_window.h"

/* Fills the measures but for their step and time, and registers the run's columns with their
 * means. The values live in the registry's pool. */
int aledg_average_series(const aledg_run_file *run, const aledg_mean_window *window,
                         aledg_measures *measures, aledg_registry *registry, aledg_error *error);

#endif
