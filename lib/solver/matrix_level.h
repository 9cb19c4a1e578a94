/* A system's matrix, with one way to invert it. Calls are collective. */
#ifndef ALEDG_SOLVER_MATRIX_LEVEL_H
#define ALEDG_SOLVER_MATRIX_LEVEL_H

#include "solver/aggregates.h"
#include "solver/block_ilu.h"
#include "solver/cell_lu.h"
#include "solver/cell_product.h"

typedef enum {
    ALEDG_BY_FACTORS,
    ALEDG_BY_SWEEPS,    /* the incomplete factors */
    ALEDG_BY_AGGREGATES /* those before and after a correction on clumps of cells; for degree 1 */
} aledg_inversion;

typedef struct {
    aledg_system system;
    aledg_inversion inversion;
    int vectors; /* that one matrix serves: the components of a field, where the system has one */
    aledg_cell_matrix matrix;
    aledg_cell_lu factors;
    aledg_block_ilu sweeps;
    aledg_cell_product product;
    aledg_aggregates aggregates;
    float *x, *residual, *change; /* [cell][vector][function] */
} aledg_matrix_level;

/* The level must not move, and the system's fields must outlive it. One of all zeros may be freed
 * too. */
int aledg_matrix_level_init(aledg_matrix_level *level, const aledg_system *system,
                            aledg_inversion inversion, int vectors, aledg_pool *pool,
                            aledg_error *error);
void aledg_matrix_level_free(const aledg_matrix_level *level);

/* For the operator as it is now, with two vectors as scratch. Returns 1 if it is singular, with a
 * message. */
int aledg_matrix_level_renew(const aledg_matrix_level *level, aledg_doubles *const scratch[2],
                             aledg_error *error);

/* Sets the system's fields in `out`, which may be the residual. */
void aledg_matrix_level_solve(const aledg_matrix_level *level, const aledg_doubles *residual,
                              aledg_doubles *out);

#endif
