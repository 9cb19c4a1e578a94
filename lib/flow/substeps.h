/* Sub-stepped convection, for steps beyond the Courant limit.
 *
 * The backward difference is taken along the paths of the fluid: each earlier velocity u_i is
 * carried from t_i to the new time by dv/ds + (w(s) . grad) v = 0 on the moving mesh, where w(s) is
 * extrapolated from the earlier levels. A step keeps what it has carried, so the next one takes all
 * levels through its own interval only.
 *
 * Round a body the force F = Du/Dt changes quickly along the paths, but slowly in place. So where
 * aledg chooses the sub-steps, their right side is G, which follows F with a lag, and the backward
 * difference is left with F - G. A steady flow then has no error from it. */
#ifndef ALEDG_FLOW_SUBSTEPS_H
#define ALEDG_FLOW_SUBSTEPS_H

#include "flow/flow.h"
#include "grid/boundary_values.h"
#include "motion/carrier.h"
#include "space/share.h"

/* The given velocity at an earlier level. */
typedef struct {
    bool is_known;
    double time;
    aledg_doubles *velocity;
} aledg_given_level;

/* All zeros where no step can have sub-steps. */
typedef struct {
    aledg_pool passing; /* for what holds nothing between two steps */
    aledg_carrier carrier;
    aledg_cargo cargo; /* after a try: the levels, at the time of the step */
    double taken;      /* sub-steps of the accepted step */

    /* These are laid out like the cargo. The units last while anything is kept. */
    double unit, time_unit;
    void *kept; /* `kept_count` levels before the newest, at its time */
    int kept_count;
    void *source[ALEDG_MAX_LEVELS]; /* G in the interval from each level, or NULL */
    bool has_source;                /* else it is yet to start from 0 */

    bool is_steady; /* the given velocity, which then needs none of the next two */
    aledg_boundary_values earlier;
    aledg_given_level given[ALEDG_MAX_LEVELS + 1];
    aledg_matrix smoothing;
} aledg_substeps;

/* Beyond this Courant number, sub-steps take most of the time anyway, and G begins to ring. */
enum { ALEDG_MOST_COURANT = 6 };

/* Whether the case leaves the sub-steps to aledg. */
static inline bool aledg_chooses_substeps(const aledg_problem *problem)
{
    return problem->relaxes_cfl && problem->convection == ALEDG_EXPLICIT;
}

/* Collective, after the boundary's. */
int aledg_substeps_init(aledg_flow *flow, aledg_error *error);

/* Collective. Sets the step's predicted velocity to the carried BDF history. */
int aledg_carry_history(aledg_flow *flow, aledg_error *error);

/* Local. The stencil's sum of the carried levels, less what G has added to them. */
void aledg_sum_carried(const aledg_flow *flow, const aledg_stencil *stencil, aledg_doubles *out);

/* Local. Follows an accepted step of any kind. */
void aledg_substeps_accept(aledg_flow *flow);

/* substeps_cargo.c. Local. A batch's share in an array that is laid out like a cargo of so many
 * velocities. */
aledg_share aledg_carried_share(const aledg_flow *flow, void *array, int velocities, int batch);

/* One of those, times a factor, as the batch of a field. */
void aledg_unload_velocity(const aledg_flow *flow, aledg_share from, int velocities, int which,
                           double factor, aledg_doubles *out);

/* The cargo gets a velocity and then those that are kept, `count` in all. */
void aledg_load_cargo(const aledg_flow *flow, const aledg_doubles *velocity, int count);

/* Keeps the cargo's first velocities. */
void aledg_keep_cargo(aledg_flow *flow, int count);

/* substeps_boundary.c. Collective. */
int aledg_substeps_boundary_init(aledg_flow *flow, aledg_error *error);
int aledg_find_given_levels(aledg_flow *flow, aledg_carrier_source *source, aledg_error *error);

/* Local. What enters during the interval from a level, for the cargo as it is loaded. */
void aledg_set_inflow(const aledg_flow *flow, const aledg_carrier_source *source, int level);

#endif
