/* The values that the conditions give, at the points of one rule on the boundary faces. All calls
 * are local. */
#ifndef ALEDG_FLOW_GIVEN_H
#define ALEDG_FLOW_GIVEN_H

#include "base/sampler.h"
#include "flow/conditions.h"

enum {
    ALEDG_GIVE_VELOCITY = 1,
    ALEDG_GIVE_SLIP_VELOCITY = 2, /* (u_G . n) n on slip faces, with the velocity */
    ALEDG_GIVE_TRACTION = 4,
    ALEDG_GIVE_PRESSURE = 8
};

typedef struct {
    const aledg_conditions *conditions;
    const aledg_placement *placement;
    aledg_resampler to;
    unsigned wanted;
    bool steady, current;
    struct aledg_patch *patches; /* [condition] */

    /* [rim batch][component][face][point]. The first three are NULL unless wanted, and zero where
     * they are not given. */
    aledg_doubles *velocity, *traction, *pressure;
    aledg_doubles *position, *normal, *grid_velocity;
    aledg_doubles *tangents; /* scratch */
} aledg_given_values;

/* A structure of all zeros may be freed and updated too. */
int aledg_given_init(aledg_given_values *given, const aledg_conditions *conditions,
                     const aledg_placement *placement, const aledg_rule *rule, unsigned wanted,
                     aledg_pool *pool, aledg_error *error);
void aledg_given_free(aledg_given_values *given);

/* The grid velocity may be NULL for 0. */
int aledg_given_update(aledg_given_values *given, double time, const aledg_doubles *position,
                       const aledg_doubles *grid_velocity, aledg_error *error);

#endif
