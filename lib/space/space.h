/* Discontinuous polynomials of one degree, held at the Gauss points of each cell.
 *
 * A field is [batch][component][point] registers. As the points are those of the quadrature, the
 * mass matrix is diagonal on any mesh. Derivatives here are with respect to the unit cell. */
#ifndef ALEDG_SPACE_SPACE_H
#define ALEDG_SPACE_SPACE_H

#include "base/require.h"
#include "space/sweep.h"
#include "space/tensor.h"

typedef struct {
    const aledg_layout *layout;
    int dimension;
    int size;           /* points per direction: the degree plus one */
    int points;         /* of a cell */
    int face_points;    /* of one face */
    int surface_points; /* of all faces of a cell */
    aledg_rule rule;
    aledg_matrix slope, slope_transposed, ends[2];
    /* [node][point]: the values at the Gauss-Lobatto nodes, where data comes in and goes out */
    double to_nodes[(ALEDG_MAX_DEGREE + 1) * (ALEDG_MAX_DEGREE + 1)];
    /* [point]: its share in the value at the far end of a line, over its weight */
    double weighted_end[ALEDG_MAX_DEGREE + 1];
    aledg_exchange exchange; /* for up to ALEDG_TRACE_FIELDS fields */
    void *scratch; /* for one kernel at a time: ALEDG_SCRATCH_FIELDS of a cell and of its surface */
} aledg_space;

enum { ALEDG_TRACE_FIELDS = 9, ALEDG_SCRATCH_FIELDS = 26 };

/* The caller checks the pool. */
void aledg_space_init(aledg_space *space, const aledg_layout *layout, int degree, aledg_pool *pool);

static inline int aledg_scratch_size(const aledg_space *space)
{
    return ALEDG_SCRATCH_FIELDS * (space->points + space->surface_points);
}

/* The scratch, for a kernel that uses so many registers of it. */
static inline void *aledg_scratch(const aledg_space *space, int registers)
{
    aledg_require(registers <= aledg_scratch_size(space));
    return space->scratch;
}

/* The derivative along one axis, or its transpose. */
static inline void aledg_derive(const aledg_space *space, int axis, const void *in, void *out)
{
    aledg_require(axis < space->dimension && in != out);
    space->slope.kernels->derive(&space->slope, axis, space->points, in, out, false);
}

static inline void aledg_derive_back(const aledg_space *space, int axis, const void *in, void *out,
                                     bool add)
{
    aledg_require(axis < space->dimension && in != out);
    space->slope.kernels->derive(&space->slope_transposed, axis, space->points, in, out, add);
}

/* gradient[component][axis][point] of consecutive components, and the transpose. */
void aledg_gradient(const aledg_space *space, int components, const void *in, void *gradient);
void aledg_gradient_back(const aledg_space *space, int components, const void *gradient, void *out,
                         bool add);

/* One component on all faces. The gradient is [axis][face][point] in each face's own axes: its
 * coordinates first, then the axis across it. It may be NULL. */
void aledg_trace(const aledg_space *space, const void *in, void *value, void *gradient);

/* Adds the transpose of that to `out`; with a gradient, `value` is overwritten. */
void aledg_lift(const aledg_space *space, void *value, const void *gradient, void *out);

#endif
