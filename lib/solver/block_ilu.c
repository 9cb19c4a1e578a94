#include "solver/block_ilu.h"

#include "solver/blocks.h"

#include <string.h>

void aledg_block_ilu_init(aledg_block_ilu *ilu, const aledg_cell_matrix *matrix, bool keeps_matrix,
                          aledg_pool *pool)
{
    const size_t n = matrix->basis.count, vectors = matrix->basis.face_count + 3;
    *ilu = (aledg_block_ilu){matrix, .pivots = aledg_pool_get(pool, n, sizeof(int))};
    if (keeps_matrix)
        ilu->inverses = aledg_blocks_allocate(matrix->layout->domain->cells * n * n, pool);
    for (int i = 0; i < 3; i++)
        ilu->work[i] = aledg_blocks_allocate(vectors * (n + ALEDG_BLOCK_SLACK), pool);
    aledg_sweep_order_init(&ilu->order, matrix->layout, pool);
}

static float *inverse_of(const aledg_block_ilu *ilu, aledg_local cell)
{
    const size_t n = ilu->matrix->basis.count;
    return ilu->inverses ? ilu->inverses + cell * n * n
                         : ilu->matrix->values + aledg_block_start(ilu->matrix, cell, -1);
}

/* diagonal -= A(cell, other) D(other)^-1 A(other, cell), of which only a face's functions count. */
static void subtract_path(const aledg_block_ilu *ilu, aledg_local cell, int face, aledg_local other,
                          float *diagonal)
{
    const aledg_cell_matrix *matrix = ilu->matrix;
    const int n = matrix->basis.count, m = matrix->basis.face_count, stride = m + ALEDG_BLOCK_SLACK;
    const int opposite =
        (uint8_t)aledg_domain_face(matrix->layout->domain, cell, face)->neighbour_face;
    const int *near = matrix->basis.on_face[face], *far = matrix->basis.on_face[opposite];
    const float *inverse = inverse_of(ilu, other);
    float *packed = ilu->work[0], *product = ilu->work[1];
    for (int j = 0; j < m; j++)
        for (int i = 0; i < m; i++) packed[j * m + i] = inverse[far[j] * n + far[i]];
    aledg_block_product(m, m, packed, m,
                        matrix->values + aledg_block_start(matrix, other, opposite), product);
    for (int j = 0; j < m; j++) memcpy(packed + j * m, product + j * stride, m * sizeof *packed);
    aledg_block_product(m, m, matrix->values + aledg_block_start(matrix, cell, face), m, packed,
                        product);
    for (int j = 0; j < m; j++)
        for (int i = 0; i < m; i++) diagonal[near[j] * n + near[i]] -= product[j * stride + i];
}

/* Within one cell a pressure meets velocities that its neighbours hold fast, so the cell's own
 * Schur complement is too small, and a sweep would overshoot: most of all a constant pressure. */
static void soften_constraints(const aledg_face_basis *basis, float *diagonal)
{
    for (int i = 0; i < basis->count; i++) {
        const aledg_system_field *field = &basis->system->fields[basis->functions[i].field];
        if (field->layers == 1)
            aledg_soften_constraint(basis, i, field->functions == 1 ? 4 : 0.3F, diagonal);
    }
}

bool aledg_block_ilu_factor(const aledg_block_ilu *ilu)
{
    const aledg_cell_matrix *matrix = ilu->matrix;
    const size_t n = matrix->basis.count;
    aledg_sweep_order_find(&ilu->order, matrix);
    for (aledg_local turn = 0; turn < matrix->layout->domain->cells; turn++) {
        const aledg_local cell = ilu->order.cells[turn];
        float *diagonal = inverse_of(ilu, cell);
        if (ilu->inverses)
            memcpy(diagonal, matrix->values + aledg_block_start(matrix, cell, -1),
                   n * n * sizeof *diagonal);
        soften_constraints(&matrix->basis, diagonal);
        for (int face = 0; face < matrix->layout->faces; face++) {
            const aledg_local other = aledg_local_neighbour(matrix, cell, face);
            if (other >= 0 && ilu->order.turn[other] < turn)
                subtract_path(ilu, cell, face, other, diagonal);
        }
        if (!aledg_block_invert((int)n, diagonal, ilu->work[0], ilu->pivots)) return false;
    }
    return true;
}

/* x(cell) = D^-1 (x(cell) - L x) on the way forth, and x(cell) -= D^-1 U x on the way back. */
static void relax(const aledg_block_ilu *ilu, aledg_local turn, bool is_back, int count, float *x)
{
    const aledg_cell_matrix *matrix = ilu->matrix;
    const aledg_local cell = ilu->order.cells[turn];
    const size_t n = matrix->basis.count, size = count * n;
    float *own = x + cell * size, *sum = ilu->work[2], *solved = ilu->work[0];
    for (size_t i = 0; i < size; i++) sum[i] = is_back ? 0 : own[i];
    for (int face = 0; face < matrix->layout->faces; face++) {
        const aledg_local other = aledg_local_neighbour(matrix, cell, face);
        if (other >= 0 && (ilu->order.turn[other] > turn) == is_back)
            aledg_subtract_across(matrix, cell, face, count, x + other * size, sum);
    }
    aledg_block_product((int)n, (int)n, inverse_of(ilu, cell), count, sum, solved);
    for (int v = 0; v < count; v++, own += n, solved += n + ALEDG_BLOCK_SLACK)
        for (size_t i = 0; i < n; i++) own[i] = is_back ? own[i] + solved[i] : solved[i];
}

void aledg_block_ilu_solve(const aledg_block_ilu *ilu, int count, float *x)
{
    const aledg_local cells = ilu->matrix->layout->domain->cells;
    for (aledg_local turn = 0; turn < cells; turn++) relax(ilu, turn, false, count, x);
    for (aledg_local turn = cells - 1; turn >= 0; turn--) relax(ilu, turn, true, count, x);
}
