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

/* The given velocity at an earlier level. */
typedef struct {
    bool is_known;
    double time;
    aledg_doubles *velocity;
} aledg_given_level;

/* All zeros where no step can have sub-steps. */
typedef struct {
    aledg_space single_space;
    aledg_carrier carrier;
    aledg_cargo cargo;
    double taken; /* sub-steps of the accepted step */
    double unit;  /* of the cargo */

    aledg_doubles *tried[ALEDG_MAX_LEVELS];    /* the levels, at the time of the step */
    aledg_doubles *kept[ALEDG_MAX_LEVELS - 1]; /* those before the newest, at its time */
    int kept_count;
    aledg_doubles *source[ALEDG_MAX_LEVELS]; /* G in the interval from each level, or NULL */
    bool has_source;                         /* else it is yet to start from 0 */

    aledg_boundary_values earlier;
    aledg_given_level given[ALEDG_MAX_LEVELS + 1];
    aledg_matrix smoothing;
} aledg_substeps;

/* Collective, after the boundary's. */
int aledg_substeps_init(aledg_flow *flow, aledg_error *error);

/* Collective. Sets the step's predicted velocity to the carried BDF history. */
int aledg_carry_history(aledg_flow *flow, aledg_error *error);

/* Local. The stencil's sum of the carried levels, less what G has added to them. */
void aledg_sum_carried(const aledg_flow *flow, const aledg_stencil *stencil, aledg_doubles *out);

/* Local. Follows an accepted step of any kind. */
void aledg_substeps_accept(aledg_flow *flow);

/* substeps_boundary.c. Collective. */
int aledg_substeps_boundary_init(aledg_flow *flow, aledg_error *error);
int aledg_find_given_levels(aledg_flow *flow, aledg_carrier_source *source, aledg_error *error);

/* Local. What enters during the interval from a level, for the fields of that one and the earlier
 * ones. `fields` are their values at its start. */
void aledg_set_inflow(const aledg_flow *flow, const aledg_carrier_source *source, int level,
                      const aledg_doubles *const *fields);

#endif
