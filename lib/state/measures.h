/* What a run records of each step. */
#ifndef ALEDG_STATE_MEASURES_H
#define ALEDG_STATE_MEASURES_H

#include <stdint.h>

/* Iterations of the last step, summed over its tries. */
typedef struct {
    int pressure, viscous, penalty, coupled, newton, body;
} aledg_iterations;

/* The last accepted level. Means are over the volume. */
typedef struct {
    int64_t step;
    double time;
    double dt, courant; /* of the step that led here; 0 at the start */
    double time_error;  /* its estimated relative error; NaN where there is no estimate */
    double residual;    /* of a steady run: the relative change by its last iteration */
    double energy;      /* mean of |u|^2 / 2 */
    double enstrophy;   /* mean of |curl u|^2 / 2 */
    double viscous;     /* mean of nu |grad u|^2 */
    aledg_iterations iterations;
    const double *loads;  /* [surface][pressure, viscous][fx fy fz tx ty tz], times the density */
    const double *bodies; /* [body][dx dy dz angle vx vy vz omega] */
    const double *probes; /* [probe][u v w p]; NaN outside the mesh */
} aledg_measures;

enum { ALEDG_LOAD_VALUES = 12, ALEDG_BODY_VALUES = 8, ALEDG_PROBE_VALUES = 4 };

#endif
