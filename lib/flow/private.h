/* The inside of a flow, for the files of this folder. */
#ifndef ALEDG_FLOW_PRIVATE_H
#define ALEDG_FLOW_PRIVATE_H

#include "flow/boundary.h"
#include "flow/constraints.h"
#include "flow/coupled_inverse.h"
#include "flow/force.h"
#include "flow/implicit_steps.h"
#include "flow/long_steps.h"
#include "flow/partner.h"
#include "flow/responses.h"
#include "flow/splitting.h"
#include "flow/substeps.h"
#include "flow/viscosity.h"
#include "operator/convection_single.h"
#include "operator/coupling.h"
#include "operator/helmholtz.h"
#include "operator/penalty.h"
#include "solver/cg.h"
#include "solver/multigrid.h"
#include "solver/split_penalty.h"

/* The fields of a time level. The changes are what the implicit stages added, per unit of time;
 * they vary slowly, so their extrapolation is the next step's first guess. */
typedef enum {
    ALEDG_LEVEL_VELOCITY,
    ALEDG_LEVEL_PRESSURE, /* follows the velocity in memory */
    ALEDG_LEVEL_MOMENTUM_CHANGE,
    ALEDG_LEVEL_PENALTY_CHANGE,
    ALEDG_LEVEL_PRESSURE_CHANGE, /* of the pressure correction, else NULL; not divided by time */
    ALEDG_LEVEL_FIELDS
} aledg_level_field;

typedef struct {
    aledg_doubles *field[ALEDG_LEVEL_FIELDS];
    double mean_force[3]; /* kept where that reacts to unknowns, and so cannot be found again */
    double penalized_for; /* dt if the loads go back before the penalty's change, else 0 */
    aledg_constraint_level *constraints;
} aledg_time_level;

/* All that a step needs from the past. */
typedef struct {
    aledg_time_level level[ALEDG_MAX_LEVELS]; /* newest first */
    bool momentum_is_whole; /* the momentum's "change" is the intermediate velocity itself */
    double boundary_speed;  /* the largest integral of |u| over the boundary so far */
    double flow_rate;       /* the largest of the step's so far */
    double velocity_error;  /* of the last estimated step, over the speed then */
    aledg_splitting splitting;
    aledg_long_steps long_steps;
    aledg_implicit_steps implicit_steps;
} aledg_history;

/* What one pass over a level finds. */
typedef struct {
    bool is_known;
    double energy, enstrophy, viscous; /* as in aledg_measures */
    double courant_rate;
    double speed; /* the largest |u - u_G| */
} aledg_level_measures;

/* The step being tried. */
typedef struct {
    aledg_time_level level;
    aledg_stencil pressure; /* extrapolation of order J_p */
    int more_digits;        /* for all solves, where their noise hinders the bodies' coupling */
    aledg_iterations iterations;
    aledg_splitting splitting;
    aledg_long_steps long_steps;
    aledg_implicit_steps implicit_steps;
    aledg_convection_form convection;
    bool is_carried; /* by sub-steps */
    int substeps;
    aledg_level_measures measured;
    bool has_loads, is_estimated;
    double boundary_speed;
    double flow_rate; /* the integral of the given |u . n|, as dual splitting has found it */
    double velocity_error;
} aledg_step;

/* For the loads. The first two serve pressure correction on a viscous flow with boundaries. */
typedef struct {
    aledg_doubles *velocity, *pressure; /* u1 and p* + phi of the last try */
    aledg_doubles *strain;              /* room for the faces of one batch */
    bool is_known;
} aledg_exchanged;

/* The sizes against which gaps are measured, and the loads of the last levels. */
typedef struct {
    int count;
    double *accepted, *tried; /* [count] */
    double *area;             /* [condition] */
} aledg_estimator;

struct aledg_flow {
    const aledg_problem *problem;
    const aledg_clock *clock;
    aledg_grid *grid;
    aledg_path *path;
    aledg_measures *measures;
    aledg_partner partner;
    bool keeps_scheme;

    /* On the mesh of the step being tried */
    aledg_boundary_data boundary;
    aledg_force force;
    aledg_viscosity viscosity;
    aledg_constraints constraints;
    aledg_responses responses;
    aledg_convection convection;
    aledg_substeps substeps;
    aledg_coupling coupling;
    aledg_penalty_weights penalty;
    aledg_split_penalty split_penalty;
    aledg_single_convection single_convection;

    aledg_multigrid *pressure_multigrid;
    bool multigrid_ready;
    aledg_multigrid *viscous_multigrid[3];   /* made when first needed; one unless walls slip */
    aledg_doubles *krylov, *system_residual; /* for GMRES, if the scheme has need of it */
    aledg_coupled_inverse coupled;
    double memory_per_cell; /* bytes that the machines have for one */

    aledg_history history;
    aledg_step step;
    double *loads; /* on the surfaces, then on the conditions */
    aledg_exchanged exchanged;
    double courant_rate, largest_speed;   /* of the accepted level */
    double no_slip_area, smallest_length; /* at the start */
    aledg_doubles *transport[2];          /* the convection's two states, while it is explicit */
    aledg_estimator estimator;
};

static inline const aledg_state_formulas *aledg_initial_state(const aledg_problem *problem)
{
    return problem->initial.given ? &problem->initial : &problem->exact;
}

/* What multiplies a term that has the viscosity in it only if that varies. */
static inline double aledg_viscous_factor(const aledg_flow *flow)
{
    return flow->problem->viscosity_formula ? 1 : flow->problem->viscosity;
}

/* Whatever the mesh, viscosity damps all that explicit convection stirs up if dt |w|^2 < nu. */
static inline double aledg_explicit_limit(const aledg_flow *flow, double courant_rate, double speed)
{
    const aledg_problem *problem = flow->problem;
    const double damped =
        problem->relaxes_cfl ? 0.3 * flow->viscosity.numbers.least / (speed * speed) : 0;
    return fmax(problem->cfl / courant_rate, damped);
}

/* That for the accepted level. */
static inline double aledg_explicit_step(const aledg_flow *flow)
{
    return aledg_explicit_limit(flow, flow->courant_rate, flow->largest_speed);
}

/* Whether their error holds the steps far below the Courant limit. */
static inline bool aledg_steps_are_slow(const aledg_flow *flow)
{
    return flow->problem->controls_error &&
           flow->courant_rate * flow->clock->dt < flow->problem->cfl / 4;
}

/* Whether aledg has chosen sub-steps for this step. */
static inline bool aledg_step_is_long(const aledg_flow *flow)
{
    return flow->step.is_carried && flow->problem->relaxes_cfl;
}

/* Whether aledg has chosen implicit convection for this step, to spare explicit ones. */
static inline bool aledg_step_is_implicit(const aledg_flow *flow)
{
    return flow->history.implicit_steps.longest > 0 && flow->step.convection != ALEDG_EXPLICIT;
}

/* start.c: the levels from the problem's formulas. Collective, as are the others unless marked. */
int aledg_start(aledg_flow *flow, aledg_error *error);
int aledg_fill_level(aledg_flow *flow, int level, aledg_error *error);

/* estimate.c. The first follows the start. Those that take `self` serve the component. */
int aledg_estimator_init(aledg_flow *flow, aledg_error *error);
void aledg_flow_estimate(void *self, const aledg_drive *drive, aledg_estimate *estimate);
/* Local. */
double aledg_flow_fastest_rate(const void *self, const aledg_drive *drive);
/* Local. The speed that did not matter at the accepted level. */
double aledg_negligible_speed(const aledg_flow *flow);

/* lengths.c. Round the smallest body, or across the narrowest inlet or gap; or -1. */
double aledg_measure_smallest_length(const aledg_flow *flow, aledg_error *error);

/* stability.c. Local. */
double aledg_flow_stable_step(const void *self, bool from_tried);

/* archive.c. Local. */
void aledg_flow_archive(void *self, aledg_archive *archive);

/* measure.c: the measures of the newest level, whose geometry must be in place. */
void aledg_measure(aledg_flow *flow);

/* Sets the step's measures and loads, which an accepted step then keeps. */
void aledg_measure_tried(aledg_flow *flow);

/* loads.c: fills flow->loads for a level whose geometry and boundary values are in place. */
void aledg_integrate_loads(aledg_flow *flow, bool pending);

/* The schemes. Each fills the step's level. */
int aledg_dual_splitting_step(aledg_flow *flow, aledg_error *error);
int aledg_pressure_correction_step(aledg_flow *flow, aledg_error *error);
int aledg_coupled_step(aledg_flow *flow, aledg_error *error);

#endif
