/* All that a case describes, as components on one grid and one clock. A step is tried, perhaps
 * several times, and then accepted. Calls are collective and fail on all ranks alike, unless marked
 * local. */
#ifndef ALEDG_RUN_MODEL_H
#define ALEDG_RUN_MODEL_H

#include "monitor/fluxes.h"
#include "monitor/means.h"
#include "monitor/probes.h"
#include "motion/rehearse.h"
#include "steady/steady.h"

enum { ALEDG_MAX_COMPONENTS = 8 };

typedef struct {
    const aledg_problem *problem;
    aledg_clock clock;
    aledg_grid grid;
    aledg_path path;
    aledg_flow *flow;
    aledg_scalars *scalars; /* NULL without any */
    aledg_steady *steady;   /* NULL in a run in time */
    aledg_probes probes;
    aledg_fluxes fluxes;
    aledg_means means; /* unused without [mean] */
    aledg_signals signals;
    aledg_registry registry;
    aledg_measures measures; /* of the accepted level */
    int count;
    aledg_component components[ALEDG_MAX_COMPONENTS];
} aledg_model;

/* Sets it up at time 0. Every rank passes the whole mesh, partitioned for the communicator (one
 * rank needs no partition). The problem and the mesh must outlive the model. */
aledg_model *aledg_model_create(const aledg_problem *problem, const aledg_mesh *mesh, MPI_Comm comm,
                                aledg_error *error);
void aledg_model_free(aledg_model *model);

/* Makes a new model start at this time, with is_loaded[field] for those of the registry. Its
 * free coordinates come from bodies[body][ALEDG_BODY_VALUES]. */
int aledg_model_start_at(aledg_model *model, double time, const double *bodies,
                         const bool *is_loaded, aledg_error *error);

/* Plays the prescribed motion and boundary values to the end, or until a cell folds. */
int aledg_model_rehearse(aledg_model *model, aledg_worst_cell *worst, aledg_error *error);

/* Local. An estimate of the bytes that a run takes at its peak, over all ranks. */
double aledg_model_memory(const aledg_model *model);

/* model_step.c. A try begins the step for all components, and then has each try it. */
int aledg_model_begin(aledg_model *model, double time, aledg_error *error);
int aledg_model_try(aledg_model *model, double time, aledg_error *error);
aledg_estimate aledg_model_estimate(aledg_model *model);

/* Keeps the last try, under a time that is its own up to round-off. The error may be NaN. */
void aledg_model_accept(aledg_model *model, double time, double error);

/* Follows an accepted step at which the data breaks. */
void aledg_model_restart(aledg_model *model);

/* Brings the measures and the monitors up to date with the accepted level. */
void aledg_model_measure(aledg_model *model);

/* Local. Over all components; see aledg_component. */
double aledg_model_stable_step(const aledg_model *model, bool from_tried);
double aledg_model_fastest_rate(const aledg_model *model, const aledg_drive *drive);
void aledg_model_archive(aledg_model *model, aledg_archive *archive);

#endif
