/* The inside of the scalars, for the files of this folder. Calls are collective unless marked. */
#ifndef ALEDG_SCALAR_PRIVATE_H
#define ALEDG_SCALAR_PRIVATE_H

#include "operator/helmholtz.h"
#include "operator/transport.h"
#include "scalar/boundary.h"
#include "scalar/scalars.h"
#include "solver/multigrid.h"

/* What the control of the steps keeps of a scalar's level. */
typedef struct {
    double mean, earlier_mean[ALEDG_MAX_LEVELS - 1];
    double spread;        /* the root mean square about the mean */
    double size, largest; /* that errors are measured against, lately and ever */
    double rate;          /* of its source, and of the waves that its buoyancy drives */
} aledg_scalar_sizes;

typedef struct {
    aledg_scalars *all;
    const aledg_scalar *given;
    aledg_doubles *past[ALEDG_MAX_LEVELS], *tried;
    aledg_doubles *offered; /* the grid's unknown: extrapolated, or that of a level just filled */
    aledg_scalar_boundary boundary;
    aledg_cloud source;         /* without components if there is none */
    aledg_multigrid *multigrid; /* made when first needed */
    aledg_scalar_sizes sizes, tried_sizes;
    double gap; /* between the tried level and its extrapolation */
} aledg_scalar_state;

struct aledg_scalars {
    const aledg_problem *problem;
    const aledg_clock *clock;
    const aledg_path *path;
    aledg_grid *grid;
    aledg_flow *flow;
    aledg_flow_view carrier; /* of the last try */
    bool is_closed;          /* no fluid crosses the boundary in it */
    size_t size;             /* registers of one */
    int count;
    aledg_scalar_state *each;
    aledg_transport transport;
    aledg_doubles *krylov;               /* for GMRES, once a step has needed it */
    double iterations, tried_iterations; /* of the accepted step, and of the tries since */
};

/* data.c. Readies the transport for the carrier, whose typical speed is given, and finds whether
 * the vessel is closed. */
void aledg_take_carrier(aledg_scalars *all, double speed);

/* solve.c */
int aledg_solve_scalar(aledg_scalar_state *scalar, aledg_error *error);

/* systems.c. Both solve a T - kappa div grad T = a predicted, from the guess in the tried level,
 * and return their iterations. The second has w . grad T on the left too. */
int aledg_solve_diffusion(aledg_scalar_state *scalar, const aledg_doubles *predicted,
                          aledg_error *error);
int aledg_solve_transport(aledg_scalar_state *scalar, const aledg_doubles *predicted,
                          aledg_error *error);
/* Local. a M + kappa L, for the clock's step. */
aledg_helmholtz aledg_scalar_diffusion(const aledg_scalar_state *scalar, bool with_boundary_values);
/* Local. About the fastest rate of its decay by diffusion. */
double aledg_diffusive_rate(const aledg_scalar_state *scalar);

/* estimate.c. Sets the tried sizes and the gap from a field, whose source has just been sampled. */
int aledg_measure_scalar(aledg_scalar_state *scalar, const aledg_doubles *field, double time,
                         aledg_error *error);
void aledg_scalars_estimate(void *self, const aledg_drive *drive, aledg_estimate *estimate);
/* Local. */
double aledg_scalars_stable_step(const void *self, bool from_tried);
double aledg_scalars_fastest_rate(const void *self, const aledg_drive *drive);

/* data.c. Fills a level from the case's formula, and offers it. */
int aledg_fill_scalar(aledg_scalar_state *scalar, int level, aledg_error *error);
/* Local. Gives formulas the stencil's sum of its levels. */
void aledg_offer_scalar(const aledg_scalar_state *scalar, aledg_stencil stencil);
/* Updates its boundary values, and samples its source if it has one. */
int aledg_sample_scalar_data(aledg_scalar_state *scalar, double time, aledg_doubles *source,
                             aledg_error *error);

#endif
