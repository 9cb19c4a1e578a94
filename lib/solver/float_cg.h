/* Conjugate gradients wholly in single precision, for M + K with a positive semi-definite K. That
 * has twice the lanes and half the traffic, and gives the few digits that a correction needs. */
#ifndef ALEDG_SOLVER_FLOAT_CG_H
#define ALEDG_SOLVER_FLOAT_CG_H

#include "solver/box_cg.h"
#include "space/narrowed.h"

typedef struct {
    aledg_operator matrix;
    const aledg_narrowed *geometry;
    aledg_box_cg *boxes; /* with NULL the inverse mass preconditions */
    void *work[2];       /* each for two vectors of floats */
} aledg_float_system;

/* The state of an iteration. Its last step along the direction is yet to be taken. */
typedef struct {
    const aledg_float_system *system;
    int iterations;
    double norm;      /* of the residual that the iteration carries, in that of M^-1 */
    double condition; /* about the largest eigenvalue of M^-1 (M + K), from below */

    const aledg_doubles *right_side; /* NULL if `residual` holds it */
    double scale;
    aledg_floats *direction, *product, *solution, *residual;
    double step, momentum, r_z, p_q;
    aledg_doubles sums[4];
} aledg_float_cg;

/* Local. For (M + K) x = right side, in the units of the wide geometry. `norm` is the right side's,
 * which must stay in place during the first iteration. */
aledg_float_cg aledg_float_cg_begin(const aledg_float_system *system,
                                    const aledg_doubles *right_side, double norm);

/* Collective. The same for the right side M (source - x) - K x, which it takes in floats.
 * `stiffness` is K, with any given values in units of `size`, which is about that of x's values. */
aledg_float_cg aledg_float_cg_begin_roughly(const aledg_float_system *system,
                                            aledg_operator stiffness, double size,
                                            const aledg_doubles *source, const aledg_doubles *x);

/* Collective. The target is the norm that is wanted in the end. */
void aledg_float_cg_iterate(aledg_float_cg *cg, double target);

/* Local. out += factor x, after at least one iteration. */
void aledg_float_cg_add_solution(const aledg_float_cg *cg, double factor, aledg_doubles *out);

#endif
