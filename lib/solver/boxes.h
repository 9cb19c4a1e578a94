/* The Helmholtz operator of a mesh whose cells are taken for boxes: each keeps its volume and its
 * mean |grad xi|^2 along each axis, and each face its penalty. That is exact on a rectilinear mesh,
 * and elsewhere spectrally equivalent, with bounds that depend on the cells' distortion alone.
 *
 * In the basis of solver/modes.h it is a diagonal plus the terms on the faces, which need no
 * transform along them. A product takes some 25 operations per unknown, whatever the degree, and
 * reads no geometry. */
#ifndef ALEDG_SOLVER_BOXES_H
#define ALEDG_SOLVER_BOXES_H

#include "operator/operator.h"
#include "solver/modes.h"

/* A batch of boxes. */
typedef struct {
    aledg_floats volume, metric[3];    /* the integrals of 1 and of |grad xi|^2 */
    aledg_floats penalty[6];           /* tau times the area, over (degree + 1)^2 */
    aledg_floats sign[6], boundary[6]; /* as in aledg_helmholtz and aledg_geometry */
} aledg_box;

/* Collective. Fills boxes[batch of floats] from a geometry with ALEDG_DIFFUSION. */
int aledg_measure_boxes(const aledg_geometry *geometry, const aledg_doubles *sign, aledg_box *boxes,
                        aledg_error *error);

typedef struct {
    const aledg_layout *layout; /* of floats */
    const aledg_box *boxes;
    int points; /* of a cell */
    float penalty_factor;
    aledg_modes modes;
    aledg_exchange exchange;
    /* [batch][axis][mode]. Summed over the axes, they give the diagonal that the modes were made
     * for, and the smoother's. */
    aledg_floats *reference, *diagonal;
    aledg_floats *product; /* of one batch */
} aledg_box_operator;

/* The factor of the boxes' penalties is (degree + 1)^2 or more. The caller checks the pool. */
void aledg_box_operator_init(aledg_box_operator *self, const aledg_layout *floats,
                             const aledg_box *boxes, int degree, double penalty_factor,
                             aledg_pool *pool);

/* Must follow new boxes. */
void aledg_box_operator_refresh(const aledg_box_operator *self, double mass_factor);

/* out = factor in / diagonal, for the values of one batch. */
void aledg_box_divide(const aledg_box_operator *self, int batch, float factor,
                      const aledg_floats *in, aledg_floats *out);

/* Collective. `after` gets each batch's product. */
void aledg_box_apply(const aledg_box_operator *self, const aledg_floats *in,
                     const aledg_hooks *hooks);

/* change = keep change + take (right_side - A solution) / diagonal; solution += change */
typedef struct {
    float keep, take;
    const aledg_floats *right_side;
    aledg_floats *solution, *change;
} aledg_relaxation;

/* Collective. `after` gets each batch's new solution. */
void aledg_box_relax(const aledg_box_operator *self, const aledg_relaxation *step,
                     const aledg_hooks *hooks);

#endif
