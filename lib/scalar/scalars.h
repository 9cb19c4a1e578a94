/* Temperatures and concentrations that the flow carries. Calls are collective unless marked. */
#ifndef ALEDG_SCALAR_SCALARS_H
#define ALEDG_SCALAR_SCALARS_H

#include "flow/flow.h"

typedef struct aledg_scalars aledg_scalars;

/* For a problem with scalars. Sets them up at time 0, before the flow, whose force may use them. */
aledg_scalars *aledg_scalars_create(const aledg_path *path, aledg_error *error);
void aledg_scalars_free(aledg_scalars *scalars);

/* Local. The component before the flow's, which offers their values to its force. */
aledg_component aledg_scalars_offer(aledg_scalars *scalars);

/* Local. The component after the flow's, which takes their steps. */
aledg_component aledg_scalars_component(aledg_scalars *scalars, aledg_flow *flow);

/* Follows each start of the flow. */
int aledg_scalars_start(aledg_scalars *scalars, aledg_error *error);

/* Local. The caller checks the pool. */
void aledg_register_scalars(aledg_registry *registry, aledg_scalars *scalars);

/* Local. About the doubles per cell that they take. */
double aledg_scalars_footprint(const aledg_grid *grid);

/* Local. A scalar's accepted level. */
const aledg_doubles *aledg_scalar_field(const aledg_scalars *scalars, int index);

/* Local. On the faces of a batch on the boundary, as [face][point]: the value, and the outward
 * diffusive flux times dA. A given value holds where the scalar diffuses or the outflow is
 * negative. It overwrites the space's scratch. */
void aledg_scalar_on_faces(const aledg_scalars *scalars, int index, int batch,
                           const aledg_doubles *outflow, aledg_doubles *value, aledg_doubles *flux);

/* Local. Whether a source or an influx of the first uses the second. */
bool aledg_scalar_depends_on(const aledg_problem *problem, int index, int other);

#endif
