/* How the mesh follows rigid bodies. With a body's translation q and angle a, a node at r from its
 * unmoved centre moves by
 *
 *     the sum of q_j shift_j  +  (rotation by the angle turn a) r - r.
 *
 * Several bodies' turns follow one another, so bodies that turn together turn the mesh rigidly.
 * The weights shift_j and turn are e_j and 1 on the body, and 0 on boundaries that stay. They are
 * found once, and are multilinear in each cell, so cells stay as smooth as they were. */
#ifndef ALEDG_MOTION_BLEND_H
#define ALEDG_MOTION_BLEND_H

#include "motion/supports.h"

typedef struct {
    /* At the cells' vertices; NULL for a coordinate that stays 0 */
    aledg_doubles *shift[3]; /* [axis][batch][vertex] */
    aledg_doubles *turn;     /* [batch][vertex] */
    double barred[9];        /* [d][d]: projects on directions that sliding walls on it forbid */
} aledg_body_weights;

typedef struct {
    const aledg_problem *problem;
    const aledg_placement *placement;
    aledg_body_weights *weights; /* [body] */
    aledg_matrix from_vertices;  /* to the nodes */
} aledg_blend;

bool aledg_coordinate_moves(const aledg_body *body, int coordinate);

/* Collective. */
int aledg_blend_init(aledg_blend *blend, const aledg_conditions *conditions,
                     const aledg_placement *placement, const aledg_supports *supports,
                     aledg_pool *pool, aledg_error *error);

/* Local, but fails on all ranks alike. Sets the displacement[axis][batch][node] of the nodes that
 * lie at rest[axis][batch][node], for bodies[body][ALEDG_BODY_VALUES]. */
int aledg_blend_displace(const aledg_blend *blend, double time, const double *bodies,
                         const aledg_doubles *rest, aledg_doubles *displacement,
                         aledg_error *error);

#endif
