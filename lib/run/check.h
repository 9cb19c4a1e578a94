/* A run's checks, its prescribed motion, and from a few steps what it will cost. */
#ifndef ALEDG_RUN_CHECK_H
#define ALEDG_RUN_CHECK_H

#include "run/preview.h"
#include "run/run.h"

typedef struct {
    int dimension, degree;
    int64_t cells, unknowns, frames;
    double first_dt;
    double memory, frame_size; /* bytes, over all ranks */
    aledg_preview preview;
    double reynolds, steps, seconds; /* the last is NaN if the first steps fail */
    double most_steps;               /* if none passes the Courant limit */
    aledg_worst_cell worst;
    double worst_centre[3]; /* unmoved */
} aledg_forecast;

/* Collective. It ignores the request's output, and a fold is no failure. */
int aledg_run_check(const aledg_run_request *request, MPI_Comm comm, aledg_forecast *forecast,
                    aledg_error *error);

#endif
