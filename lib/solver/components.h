/* What lets a preconditioner for scalars serve a vector, one component at a time. On a mesh with
 * turned faces these are the polar components. */
#ifndef ALEDG_SOLVER_COMPONENTS_H
#define ALEDG_SOLVER_COMPONENTS_H

#include "operator/helmholtz.h"

/* The sign of one component on a face of a batch of doubles, for an operator of either precision on
 * that geometry. A slip face is a wall for the components that lie mostly along its normal, and
 * free for the others. That is exact where one component is normal to the face. */
aledg_doubles aledg_component_sign(const aledg_helmholtz *helmholtz, const aledg_geometry *geometry,
                                   int batch, int face, int component);

#endif
