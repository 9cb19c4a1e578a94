/* The inside of a flow, for the files of this layer. */
#ifndef ALEDG_FLOW_STATE_H
#define ALEDG_FLOW_STATE_H

#include "flow/bodies.h"
#include "flow/boundary.h"
#include "flow/estimate.h"
#include "flow/force.h"
#include "flow/motion.h"
#include "flow/probes.h"
#include "flow/splitting.h"
#include "flow/substeps.h"
#include "operator/convection.h"
#include "operator/coupling.h"
#include "operator/helmholtz.h"
#include "operator/penalty.h"
#include "solver/cg.h"
#include "solver/multigrid.h"
#include "state/bdf.h"

/* The fields of a time level. The changes are what the implicit stages added, per unit of time;
 * they vary slowly, so their extrapolation is the next step's first guess. */
typedef enum {
    ALEDG_LEVEL_VELOCITY,
    ALEDG_LEVEL_PRESSURE, /* follows the velocity in memory */
    ALEDG_LEVEL_POSITION, /* the unmoved mesh itself, if that stays fixed */
    ALEDG_LEVEL_MOMENTUM_CHANGE,
    ALEDG_LEVEL_PENALTY_CHANGE,
    ALEDG_LEVEL_PRESSURE_CHANGE, /* of the pressure correction, else NULL; not divided by time */
    ALEDG_LEVEL_FIELDS
} aledg_level_field;

typedef struct {
    double time;
    aledg_doubles *field[ALEDG_LEVEL_FIELDS];
    double *bodies; /* [body][ALEDG_BODY_VALUES] */
    double *freedoms[ALEDG_FREEDOM_VALUES];
} aledg_time_level;

/* All that a step needs from the past. */
typedef struct {
    aledg_time_level level[ALEDG_MAX_LEVELS]; /* newest first */
    int known;                                /* levels with a velocity */
    int solved;                               /* levels that steps computed */
    bool momentum_is_whole; /* the momentum's "change" is the intermediate velocity itself */
    double boundary_speed;  /* the largest integral of |u| over the boundary so far */
    aledg_coupling_memory coupling;
    aledg_splitting splitting;
    int64_t started; /* the step after which the data last broke */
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
    double dt, rate;        /* rate = gamma_0 / dt */
    aledg_stencil bdf;      /* of order J */
    aledg_stencil explicit; /* extrapolation of order J */
    aledg_stencil pressure; /* extrapolation of order J_p */
    aledg_stencil guess;    /* extrapolation of the solved levels */
    int more_digits;        /* for all solves, where their noise hinders the bodies' coupling */
    aledg_iterations iterations;
    aledg_splitting splitting;
    aledg_convection_form convection;
    aledg_level_measures measured;
    bool has_loads;
    double time_error; /* NaN until it is estimated */
    double boundary_speed;
} aledg_step;

/* For the loads of pressure correction on a viscous flow with boundaries; otherwise empty. */
typedef struct {
    aledg_doubles *velocity, *pressure; /* u1 and p* + phi of the last try */
    aledg_doubles *strain;              /* room for the faces of one batch */
    bool is_known;
} aledg_exchanged;

struct aledg_flow {
    aledg_pool pool;
    const aledg_problem *problem;
    MPI_Comm comm;
    aledg_domain domain;
    aledg_layout layout, float_layout;
    aledg_space space, pressure_space;
    size_t size, pressure_size; /* registers of a velocity and of a pressure */
    aledg_placement placement;
    aledg_conditions conditions;
    aledg_motion motion;
    aledg_free_bodies free_bodies;

    /* On the mesh of the step being tried */
    aledg_geometry geometry, pressure_geometry;
    aledg_doubles *grid_velocity; /* NULL on a fixed mesh */
    aledg_boundary_data boundary;
    aledg_force force;
    aledg_convection convection;
    aledg_substeps substeps;
    aledg_coupling coupling;
    aledg_penalty penalty;

    aledg_multigrid *pressure_multigrid;
    bool multigrid_ready;
    aledg_multigrid *viscous_multigrid[3];   /* made when first needed; one unless walls slip */
    double inverse_square_width;             /* of the thinnest cell at the start */
    aledg_doubles *residual, *work[3];       /* velocities */
    aledg_doubles *krylov, *system_residual; /* for GMRES, if the scheme has need of it */

    aledg_history history;
    aledg_step step;
    aledg_measures measures;
    double *loads; /* on the surfaces, then on the conditions */
    aledg_exchanged exchanged;
    double *body_states;
    double *earlier_bodies; /* room for two more sets of them */
    aledg_probes probes;
    double courant_rate, largest_speed; /* of the accepted level */
    double no_slip_area;                /* at the start */
    aledg_doubles *transport[2];        /* the convection's two states, while it is explicit */
    aledg_estimator estimator;
    aledg_profile *profile; /* may be NULL */
};

static inline const aledg_state_formulas *aledg_initial_state(const aledg_problem *problem)
{
    return problem->initial.given ? &problem->initial : &problem->exact;
}

/* How many levels of the past have a position. Older ones serve only the solvers' guesses. */
static inline int aledg_placed_levels(const aledg_problem *problem)
{
    return problem->order > problem->pressure_order ? problem->order : problem->pressure_order;
}

static inline int64_t aledg_steps_since_start(const aledg_flow *flow)
{
    return flow->measures.step - flow->history.started;
}

/* The past's part in the step's backward difference of one of the bodies' values. */
static inline double aledg_body_history(const aledg_flow *flow, int at)
{
    /* The weights sum to 1 only up to round-off, which must not move a body at rest. */
    const double newest = flow->history.level[0].bodies[at];
    double change = 0;
    for (int i = 1; i < flow->step.bdf.count; i++)
        change += flow->step.bdf.weight[i] * (flow->history.level[i].bodies[at] - newest);
    return newest + change;
}

/* footprint.c. Collective. Refuses a flow that the memory cannot hold, once it has its spaces. */
int aledg_check_footprint(const aledg_flow *flow, aledg_error *error);

/* start.c. Collective, as are the others unless marked. */
int aledg_start(aledg_flow *flow, aledg_error *error);
int aledg_fill_earlier_levels(aledg_flow *flow, double dt, aledg_error *error);

/* Sets a level's time, and its bodies and mesh as prescribed. Free coordinates are 0. */
int aledg_place_level(aledg_flow *flow, aledg_time_level *level, double time, aledg_error *error);

/* step.c: solves the fluid of the step, for the bodies of its level. */
int aledg_solve_level(aledg_flow *flow, aledg_error *error);

/* Tries a step with this scheme, however large its error. */
int aledg_try_with(aledg_flow *flow, double time, aledg_scheme scheme, aledg_error *error);

/* remesh.c: refreshes all geometry for these positions, or says where a cell is inverted. */
int aledg_take_positions(aledg_flow *flow, double time, const aledg_doubles *position,
                         aledg_error *error);

/* measure.c: the measures of the newest level, whose geometry must be in place. */
void aledg_measure(aledg_flow *flow);

/* Sets the step's measures and loads, which an accepted step then keeps. */
void aledg_measure_tried(aledg_flow *flow);

/* grid_velocity.c: moves the mesh to the step's time. */
int aledg_move_mesh(aledg_flow *flow, aledg_error *error);

/* loads.c: fills flow->loads for a level whose geometry and boundary values are in place. Torques
 * on a body are about its moved centre, and others about the origin. */
void aledg_integrate_loads(aledg_flow *flow, const aledg_time_level *level);

static inline double *aledg_condition_loads(const aledg_flow *flow, int condition)
{
    return flow->loads + (flow->conditions.surfaces + condition) * ALEDG_LOAD_VALUES;
}

/* The shares of a face's quadrature points in its force and its area. */
typedef struct {
    double force[(ALEDG_MAX_DEGREE + 1) * (ALEDG_MAX_DEGREE + 1)][3];
    double area[(ALEDG_MAX_DEGREE + 1) * (ALEDG_MAX_DEGREE + 1)];
} aledg_face_forces;

/* Local. */
void aledg_sample_forces(const aledg_flow *flow, const aledg_time_level *level,
                         const aledg_rim_face *face, aledg_face_forces *forces);

/* The schemes. Each fills the step's level. */
int aledg_dual_splitting_step(aledg_flow *flow, aledg_error *error);
int aledg_pressure_correction_step(aledg_flow *flow, aledg_error *error);
int aledg_coupled_step(aledg_flow *flow, aledg_error *error);

#endif
