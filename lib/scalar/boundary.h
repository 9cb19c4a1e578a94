/* A scalar's values and fluxes on the boundary. Calls are local. */
#ifndef ALEDG_SCALAR_BOUNDARY_H
#define ALEDG_SCALAR_BOUNDARY_H

#include "grid/boundary_values.h"
#include "grid/grid.h"

typedef struct {
    const aledg_grid *grid;
    int index;
    aledg_doubles *sign; /* [batch][face]: -1 where the value is given, else 1 */

    /* [boundary batch][face][point]. An influx q(T) is influx - transfer T about the offered
     * values. The transfer is NULL unless an influx uses its own scalar. */
    aledg_doubles *value, *influx, *transfer;
    aledg_projection projection;
    struct aledg_scalar_patch *patches; /* [condition] */
} aledg_scalar_boundary;

/* A boundary of all zeros may be freed too. */
int aledg_scalar_boundary_init(aledg_scalar_boundary *boundary, aledg_grid *grid, int index,
                               aledg_error *error);
void aledg_scalar_boundary_free(aledg_scalar_boundary *boundary);

/* At the places of the flow's values. `size` is about that of the scalar, or 0. */
int aledg_scalar_boundary_update(const aledg_scalar_boundary *boundary,
                                 const aledg_boundary_values *places, double time, double size,
                                 aledg_error *error);

#endif
