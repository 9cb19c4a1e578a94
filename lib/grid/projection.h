/* Given velocities and scalars that a face's points cannot resolve.
 *
 * Sampled at a few points, a jump gives each term of a scheme a different flow rate, and none the
 * right one. So where a formula can jump, or is too steep, all terms get its projection on the
 * face's polynomials, which has the formula's flow rate. All calls are local. */
#ifndef ALEDG_GRID_PROJECTION_H
#define ALEDG_GRID_PROJECTION_H

#include "grid/conditions.h"

typedef struct {
    const aledg_placement *placement;
    /* Close points at which a formula is watched, with the ends just inside the face. */
    aledg_rule witnesses;
    int witness_points; /* of a face */
    double *to_witnesses, *from_witnesses, *work;
    int count;
    struct aledg_watch *watches; /* [condition][component] */
} aledg_projection;

enum { ALEDG_OF_VELOCITY = -1 };

/* The quantity is that, or the index of a scalar. A structure of all zeros may be freed and updated
 * too. */
int aledg_projection_init(aledg_projection *projection, const aledg_conditions *conditions,
                          int quantity, const aledg_placement *placement, aledg_pool *pool,
                          aledg_error *error);
void aledg_projection_free(aledg_projection *projection);

void aledg_projection_update(const aledg_projection *projection, double time,
                             const aledg_doubles *position);

/* Replaces values[face of the condition][point] on the faces that need it. The matrix interpolates
 * from the velocity's Gauss points to `size` points per direction. */
void aledg_projection_apply(const aledg_projection *projection, int condition, int component,
                            const double *matrix, int size, double *values);

#endif
