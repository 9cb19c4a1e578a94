/* A basis of a cell's unknowns in which few functions touch each face.
 *
 * At the Gauss points every function has a trace on every face. Here only the first layer of
 * functions has a value on a face, and only the first two a slope, as in Hermite's interpolation.
 * So the blocks between cells are small, and with them the fronts of an elimination. */
#ifndef ALEDG_SOLVER_FACE_BASIS_H
#define ALEDG_SOLVER_FACE_BASIS_H

#include "solver/system.h"

typedef struct {
    int field;
    int index;      /* [component][function] within its field */
    unsigned faces; /* bit set of those through which neighbours feel it */
} aledg_basis_function;

typedef struct {
    const aledg_system *system;
    int count;
    aledg_basis_function *functions; /* ordered by their faces */
    int face_count;                  /* of those that touch one face */
    int *on_face[6];
    aledg_transfer *to_points; /* [field] */
    int *offset;               /* [field]: its place in `plain` */
    aledg_doubles *plain, *work;
} aledg_face_basis;

/* The system must outlive it. The caller checks the pool. */
void aledg_face_basis_init(aledg_face_basis *basis, const aledg_system *system, aledg_pool *pool);

/* One batch of a residual, tested with each function, in units of its field's term. */
void aledg_face_basis_test(const aledg_face_basis *basis, int batch, const aledg_doubles *residual,
                           aledg_doubles *coefficients);

/* Sets one batch of a vector from coefficients in units of the fields' sizes. */
void aledg_face_basis_expand(const aledg_face_basis *basis, int batch,
                             const aledg_doubles *coefficients, aledg_doubles *vector);

/* One function times its field's size, at the points of its component. Valid until the next call on
 * the basis. */
const aledg_doubles *aledg_face_basis_shape(const aledg_face_basis *basis, int function);

#endif
