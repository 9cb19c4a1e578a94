/* The flow past the mesh between two levels of the clock, for operator/carry.h. */
#ifndef ALEDG_MOTION_CARRIER_H
#define ALEDG_MOTION_CARRIER_H

#include "motion/path.h"
#include "operator/carry.h"

/* The polynomials in time that the flow is taken from. They have the order of the step's backward
 * difference, and one more where the step's own level is known. */
typedef struct {
    const aledg_path *path;
    const aledg_doubles *velocity[ALEDG_MAX_LEVELS];
    const aledg_doubles *given[ALEDG_MAX_LEVELS + 1]; /* on the boundary; the step's comes first */
} aledg_carrier_source;

/* Of the interval that starts at a level. */
static inline double aledg_interval_end(const aledg_clock *clock, int level)
{
    return level ? clock->past[level - 1] : clock->time;
}

static inline double aledg_interval_length(const aledg_clock *clock, int level)
{
    return aledg_interval_end(clock, level) - clock->past[level];
}

/* Collective. The grid must stand at the clock's step. */
void aledg_set_carrier(aledg_carrier *carrier, const aledg_carrier_source *source, int level);

#endif
