/* The matrix of a system in the face basis, found by applying the operator to many functions at
 * once: those of cells so far apart that no cell feels two of them. So it needs no formula of its
 * own for any term, and cannot disagree with one. */
#ifndef ALEDG_SOLVER_CELL_MATRIX_H
#define ALEDG_SOLVER_CELL_MATRIX_H

#include "solver/face_basis.h"

/* A rank holds the rows of its cells. Each has a block for its own functions, and then one for each
 * inner face: the functions of both sides that touch it. Blocks are [column][row]. */
typedef struct {
    aledg_face_basis basis;
    const aledg_layout *layout;
    size_t *start; /* [cell][1 + face]: of each block, and then the end of the last */
    float *values;
    uint8_t *colour;         /* [global cell] */
    uint64_t *taken;         /* [global cell]: bit set of the colours that it feels */
    aledg_doubles *response; /* scratch: a register per function */
    float *work[2];
} aledg_cell_matrix;

/* The system must outlive it. The caller checks the pool. */
void aledg_cell_matrix_init(aledg_cell_matrix *matrix, const aledg_system *system,
                            aledg_pool *pool);

/* Collective. Finds the values, with two vectors as scratch. A level that floats is pinned in the
 * first cell. */
void aledg_cell_matrix_probe(const aledg_cell_matrix *matrix, aledg_doubles *in,
                             aledg_doubles *out);

/* Gives a function of a constraint on the first field, in a cell's own block, this factor times
 * about the diagonal that elimination would. */
void aledg_soften_constraint(const aledg_face_basis *basis, int function, float factor,
                             float *block);

/* sum[vector][function] -= a face's block times the neighbour's other[vector][function], for up to
 * three vectors. */
void aledg_subtract_across(const aledg_cell_matrix *matrix, aledg_local cell, int face, int count,
                           const float *other, float *sum);

/* The neighbour if it is another cell of this rank, else -1. */
static inline aledg_local aledg_local_neighbour(const aledg_cell_matrix *matrix, aledg_local cell,
                                                int face)
{
    const aledg_domain *domain = matrix->layout->domain;
    const aledg_global other = aledg_domain_face(domain, cell, face)->neighbour;
    const bool is_here = other >= 0 && aledg_domain_owner(domain, other) == domain->rank;
    return is_here && domain->local[other] != cell ? domain->local[other] : -1;
}

/* The cell's own block for a face of -1. */
static inline size_t aledg_block_start(const aledg_cell_matrix *matrix, aledg_local cell, int face)
{
    return matrix->start[(size_t)cell * (1 + matrix->layout->faces) + 1 + face];
}

static inline size_t aledg_cell_matrix_entries(const aledg_cell_matrix *matrix)
{
    return aledg_block_start(matrix, matrix->layout->domain->cells, -1);
}

#endif
