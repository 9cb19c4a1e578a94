/* The divergence within the cells of a batch, and its transpose. `work` holds d fields. */
#ifndef ALEDG_OPERATOR_CELL_DIVERGENCE_H
#define ALEDG_OPERATOR_CELL_DIVERGENCE_H

#include "operator/operator.h"

/* out = w det J div u at each point. */
void aledg_cell_divergence(const aledg_geometry *geometry, int batch, const aledg_doubles *velocity,
                           aledg_doubles *work, aledg_doubles *out);

/* out = (div v, value), or with `add` that plus out. */
void aledg_cell_divergence_back(const aledg_geometry *geometry, int batch,
                                const aledg_doubles *value, aledg_doubles *work, aledg_doubles *out,
                                bool add);

#endif
