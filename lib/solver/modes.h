/* A basis in which the interior-penalty block of a box is diagonal: on the unit interval, the
 * orthonormal eigenfunctions s of
 *
 *     (v', u') + the sum over both ends of tau v u - (v du/dn + dv/dn u) / 2.
 *
 * The even ones come first. The i-th odd one is at size - 1 - i, where the mirror image of the i-th
 * point would be. Coefficients are registers of floats, with the first axis fastest. */
#ifndef ALEDG_SOLVER_MODES_H
#define ALEDG_SOLVER_MODES_H

#include "base/polynomial.h"
#include "space/lanes.h"

enum { ALEDG_MOST_MODES = ALEDG_MAX_DEGREE + 1 };

typedef struct {
    int size;
    double tau;
    aledg_rule rule;                                   /* of Gauss */
    double shape[ALEDG_MOST_MODES * ALEDG_MOST_MODES]; /* [point][mode] */
    double eigenvalue[ALEDG_MOST_MODES];
    float value[ALEDG_MOST_MODES], slope[ALEDG_MOST_MODES]; /* s(1) and s'(1) */
} aledg_modes;

aledg_modes aledg_modes_make(int size, double tau);

static inline bool aledg_mode_is_odd(int size, int mode)
{
    return 2 * mode >= size;
}

/* A matrix that keeps even and odd functions apart. A side that is not modal holds values at
 * symmetric points; at most one is so. */
typedef struct {
    int rows, columns;
    bool modal_rows, modal_columns;
    float entries[ALEDG_MOST_MODES / 2 * ALEDG_MOST_MODES]; /* as in aledg_matrix */
} aledg_modal_matrix;

/* From the coefficients of a function in one basis to those in another, and the transpose. */
typedef struct {
    aledg_modal_matrix forward, back;
} aledg_modal_transfer;

aledg_modal_transfer aledg_modes_to_points(const aledg_modes *modes);
aledg_modal_transfer aledg_modes_to_modes(const aledg_modes *from, const aledg_modes *to);
aledg_modal_transfer aledg_nodes_to_modes(const aledg_rule *from, const aledg_modes *to);

/* Applies the matrix along each axis of one batch. `work` holds 2 max(rows, columns)^dimension
 * registers. `out` may be `in`. */
void aledg_modal_apply(const aledg_modal_matrix *matrix, int dimension, const aledg_floats *in,
                       aledg_floats *out, aledg_floats *work);

#endif
