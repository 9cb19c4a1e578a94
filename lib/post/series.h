/* Tables with a row per step, from the series that a run stores. Each ends with the registered
 * columns of its scope. A write error stays in the
 * stream, for its owner to find. */
#ifndef ALEDG_POST_SERIES_H
#define ALEDG_POST_SERIES_H

#include "file/run_file.h"

#include <stdio.h>

/* The slope at point `at` of the parabola through it and its nearest neighbours in the list:
 * second order on uneven steps, and one-sided at the ends. Of two points it is the secant's, and of
 * one NaN. */
double aledg_series_slope(const double *time, const double *value, int count, int at);

/* time energy dissipation viscous numerical enstrophy, from the start on. */
int aledg_write_energy(const aledg_run_file *run, FILE *stream, aledg_error *error);

/* step time dt courant, the iterations, the wall time and the estimated error. */
int aledg_write_log(const aledg_run_file *run, FILE *stream, aledg_error *error);

/* time, the load on a surface, its pressure and viscous parts, and the motion if it is a body. */
int aledg_write_force(const aledg_run_file *run, int surface, FILE *stream, aledg_error *error);

/* time, and what is registered per surface. */
int aledg_write_flux(const aledg_run_file *run, int surface, FILE *stream, aledg_error *error);

/* time x y z u v w p probe, for one of the run's probes, or for all if `only` is -1. The problem
 * is the run's own, and gives the points. */
int aledg_write_probe_series(const aledg_run_file *run, const aledg_problem *problem, int only,
                             FILE *stream, aledg_error *error);

#endif
