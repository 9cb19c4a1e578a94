/* The flow at points that stay while the mesh moves. */
#ifndef ALEDG_MONITOR_PROBES_H
#define ALEDG_MONITOR_PROBES_H

#include "grid/linear_pressure.h"
#include "grid/placement.h"
#include "state/problem.h"

typedef struct {
    const aledg_problem *problem;
    const aledg_placement *placement;
    const aledg_space *pressure_space;
    const aledg_linear_pressure *reference; /* to add to the pressure; the caller sets it */
    bool located;
    struct aledg_probe_site *sites; /* [probe] */
    struct aledg_probe_bid *bids;   /* [probe] */
    double *values;                 /* [probe][u v w p] */
    double *scalars;                /* [scalar][probe] */
} aledg_probes;

/* The caller checks the pool. */
void aledg_probes_init(aledg_probes *probes, const aledg_problem *problem,
                       const aledg_placement *placement, const aledg_space *pressure_space,
                       aledg_pool *pool);

/* Collective. Fills the values, with NaN outside the mesh. A point that several cells share takes
 * the first in the mesh's order, whatever the partition. */
void aledg_probes_sample(aledg_probes *probes, const aledg_doubles *position,
                         const aledg_doubles *velocity, const aledg_doubles *pressure);

/* Collective. Follows that, and fills one scalar's values from its field. */
void aledg_probes_sample_scalar(const aledg_probes *probes, int index, const aledg_doubles *field);

#endif
