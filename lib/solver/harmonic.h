/* Extension of boundary values into the mesh: the continuous field of one degree that has the least
 * integral of stiffness |grad u|^2. A vector may slide along faces, and turns with periodic ones.
 *
 * Fields are [component][batch][node] at the Gauss-Lobatto nodes, and each cell has its own copy of
 * the nodes that it shares. Calls are collective unless marked. */
#ifndef ALEDG_SOLVER_HARMONIC_H
#define ALEDG_SOLVER_HARMONIC_H

#include "solver/continuous.h"
#include "space/geometry.h"

/* Directions whose squared sine to a face is below this lie in it. */
#define ALEDG_SLIDE_TOLERANCE 1e-8

typedef struct {
    aledg_doubles *sign; /* [batch][face]: -1 where the values are given */
    /* [batch][face][i][j]: the mean of n n^T on faces that guide a vector, else 0. It may be NULL.
     */
    aledg_doubles *guide;
} aledg_supports;

typedef struct {
    aledg_pool pool;
    MPI_Comm comm;
    int components;
    size_t size; /* registers of one component */
    aledg_space space;
    aledg_geometry geometry;
    aledg_transfer from_nodes;
    const aledg_doubles *position;
    aledg_doubles *stiffness; /* [batch]: for the caller to set */

    aledg_amg *copies;
    aledg_polar polar;      /* of a vector */
    aledg_doubles *share;   /* 1 / the number of a node's copies */
    aledg_doubles *barred;  /* [i][j]: projects on the directions that guides forbid */
    aledg_doubles *is_free; /* 0 where the value is given, else 1 */
    int level_count;        /* one, or with guides one for each component */
    aledg_continuous levels[3];
    aledg_doubles *residual, *search, *work;
} aledg_harmonic;

/* The position must outlive the result, which may be freed after a failure or if all zeros. */
int aledg_harmonic_init(aledg_harmonic *harmonic, const aledg_space *position_space,
                        const aledg_doubles *position, int degree, int components,
                        aledg_supports supports, aledg_error *error);
void aledg_harmonic_free(aledg_harmonic *harmonic);

/* Must follow each change of the stiffness. */
int aledg_harmonic_prepare(aledg_harmonic *harmonic, aledg_error *error);

/* From a continuous guess that meets the supports. */
int aledg_harmonic_solve(const aledg_harmonic *harmonic, aledg_doubles *field, aledg_error *error);

/* Local. Adds each cell's mean of |grad u|^2 to strain[batch]. */
void aledg_harmonic_add_strain(const aledg_harmonic *harmonic, const aledg_doubles *field,
                               aledg_doubles *strain);

/* Gives each copy in one component the sum over its node's copies. */
static inline void aledg_harmonic_sum(const aledg_harmonic *harmonic, aledg_doubles *component)
{
    aledg_amg_sum(harmonic->copies, (double *)component);
}

/* The same for all components of a field. Each copy of a vector gets the sum as seen from its side
 * of a turned face. */
void aledg_harmonic_sum_field(const aledg_harmonic *harmonic, aledg_doubles *field);

/* Local. Vectors at the nodes, whose components lie so many apart in a field. */
static inline aledg_vectors aledg_harmonic_vectors(const aledg_harmonic *harmonic, int spacing,
                                                   aledg_doubles *first)
{
    return (aledg_vectors){harmonic->space.layout, first, harmonic->space.points,
                           spacing * harmonic->size};
}

/* Local. Where point q of a cell's face lies in a component that is read as plain doubles. */
static inline size_t aledg_face_copy(const aledg_space *space, aledg_local cell, int face, int q)
{
    const int node = aledg_face_node(face, space->size, q % space->size, q / space->size);
    return ((size_t)(cell / ALEDG_LANES) * space->points + node) * ALEDG_LANES + cell % ALEDG_LANES;
}

/* Local. Adds a value to the nodes of a cell's face. */
void aledg_harmonic_mark(const aledg_harmonic *harmonic, aledg_local cell, int face, double value,
                         aledg_doubles *component);

/* Local. Turns a sum of n n^T, as [size][size], into the projector on the span of the n. Returns
 * the dimension of that. */
int aledg_span_projector(int size, double *matrix);

#endif
