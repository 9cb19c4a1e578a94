/* Radial, azimuthal and axial components about the axis of a mesh with turned faces. Unlike the
 * Cartesian ones, they are the same on both sides of such a face. So what takes each component for
 * a scalar, such as a preconditioner, works on these. The change is orthogonal at each point: it
 * keeps a symmetric operator symmetric, and commutes with the mass. Calls are local. */
#ifndef ALEDG_SPACE_POLAR_H
#define ALEDG_SPACE_POLAR_H

#include "space/layout.h"

typedef struct {
    const aledg_layout *layout; /* of doubles */
    int points;
    /* [batch][point][axis]: unit vectors on the unmoved mesh. It is NULL without turned faces, and
     * the changes then do nothing. */
    aledg_doubles *radial;
} aledg_polar;

/* A point on the axis has no radial direction. It may take any, or lose both components across the
 * axis, as a continuous field with the symmetry does there. */
typedef enum { ALEDG_ANY_ON_AXIS, ALEDG_NONE_ON_AXIS } aledg_on_axis;

/* At a rule's points in each cell. The caller checks the pool. */
void aledg_polar_init(aledg_polar *polar, const aledg_layout *layout, const aledg_rule *rule,
                      aledg_on_axis on_axis, aledg_pool *pool);

/* The directions of the components at a point, as rows. */
void aledg_polar_basis(const aledg_polar *polar, int batch, int point, aledg_doubles basis[3][3]);

/* Vectors at those points, in the precision of their layout. Strides count registers. */
typedef struct {
    const aledg_layout *layout;
    void *values;
    size_t batch_stride, component_stride;
} aledg_vectors;

/* Those of a field [batch][component][point]. */
static inline aledg_vectors aledg_vectors_of(const aledg_layout *layout, int points, void *field)
{
    return (aledg_vectors){layout, field, (size_t)layout->dimension * points, points};
}

void aledg_to_polar(const aledg_polar *polar, aledg_vectors vectors);
void aledg_from_polar(const aledg_polar *polar, aledg_vectors vectors);

#endif
