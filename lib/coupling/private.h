/* The state of the coupling with free bodies, for the files of this folder. */
#ifndef ALEDG_COUPLING_PRIVATE_H
#define ALEDG_COUPLING_PRIVATE_H

#include "flow/partner.h"
#include "structure/rigid.h"

/* What a time level holds of each free coordinate. */
typedef struct {
    double *acceleration, *load;
} aledg_freedom_level;

/* Against which a free coordinate's error is measured. */
typedef struct {
    double speed, turn; /* how far it has swung so far, in its sizes */
} aledg_swing;

typedef struct {
    aledg_flow *flow;
    aledg_path *path;
    const aledg_clock *clock;
    const aledg_problem *problem;
    int count;
    const aledg_freedom *freedoms;
    aledg_freedom_level past[ALEDG_MAX_LEVELS], tried, before; /* the last: of the try before */
    aledg_swing *swings, *tried_swings;
    double *needed, *scratch, *work;

    /* What earlier steps have taught. It changes the effort, and hardly the solution. */
    double *added_mass; /* [freedom][freedom]: minus the fluid's load per unit of acceleration */
    bool is_measured;
    double measured_rate; /* gamma_0 / dt, when it was */
    double usual_error;   /* of the predictor, lately */
    double usual_load;    /* that accelerates the bodies, lately */
} aledg_body_coupling;

static inline aledg_fluid_response aledg_response(const aledg_body_coupling *coupling)
{
    return (aledg_fluid_response){coupling->tried.load, coupling->added_mass};
}

/* iteration.c. Collective. Solves the step's fluid and free bodies together. */
int aledg_iterate_bodies(void *self, aledg_error *error);

#endif
