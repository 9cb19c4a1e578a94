#include "solver/cell_product.h"

#include "solver/blocks.h"

#include <string.h>

/* next[rank] and next[ranks + rank] count the faces received from it, and sent to it. */
static void list_cut_faces(const aledg_cell_product *product, int *next)
{
    const aledg_layout *layout = product->matrix->layout;
    const aledg_domain *domain = layout->domain;
    for (aledg_global at = 0; domain->ranks > 1 && at < domain->mesh->cells * layout->faces; at++) {
        const aledg_global cell = at / layout->faces, other = domain->mesh->faces[at].neighbour;
        if (other < 0) continue;
        const int to = aledg_domain_owner(domain, cell), from = aledg_domain_owner(domain, other);
        if (to == domain->rank && from != to)
            product->slot[domain->local[cell] * layout->faces + at % layout->faces] = next[from]++;
        if (from == domain->rank && from != to)
            product->senders[next[domain->ranks + to]++] = domain->local[other];
    }
}

void aledg_cell_product_init(aledg_cell_product *product, const aledg_cell_matrix *matrix,
                             aledg_pool *pool)
{
    const aledg_layout *layout = matrix->layout;
    const int ranks = layout->domain->ranks, n = matrix->basis.count;
    int cut = 0;
    for (int p = 0; p < layout->peer_count; p++) cut += layout->peers[p].faces;
    *product = (aledg_cell_product){
        matrix,
        aledg_pool_get(pool, ranks, sizeof(int)),
        aledg_pool_get(pool, ranks, sizeof(int)),
        cut,
        aledg_pool_get(pool, cut, sizeof(aledg_local)),
        aledg_pool_get(pool, layout->domain->cells, layout->faces * sizeof(int)),
        aledg_pool_get(pool, cut, n * sizeof(float)),
        aledg_pool_get(pool, cut, n * sizeof(float)),
        aledg_blocks_allocate(n, pool)};
    int *next = aledg_pool_get(pool, ranks, 2 * sizeof(int));
    if (pool->refused > 0) return;
    for (int p = 0; p < layout->peer_count; p++)
        product->counts[layout->peers[p].rank] = n * layout->peers[p].faces;
    for (int r = 1; r < ranks; r++) {
        product->firsts[r] = product->firsts[r - 1] + product->counts[r - 1];
        next[r] = next[ranks + r] = product->firsts[r] / n;
    }
    list_cut_faces(product, next);
}

static void exchange(const aledg_cell_product *product, const float *x)
{
    const size_t n = product->matrix->basis.count;
    for (int f = 0; f < product->cut_faces; f++)
        memcpy(product->sent + f * n, x + product->senders[f] * n, n * sizeof *x);
    MPI_Alltoallv(product->sent, product->counts, product->firsts, MPI_FLOAT, product->received,
                  product->counts, product->firsts, MPI_FLOAT,
                  product->matrix->layout->domain->comm);
}

void aledg_subtract_cell_product(const aledg_cell_product *product, const float *x, float *residual)
{
    const aledg_cell_matrix *matrix = product->matrix;
    const aledg_domain *domain = matrix->layout->domain;
    const int faces = matrix->layout->faces;
    const size_t n = matrix->basis.count;
    exchange(product, x);
    for (aledg_local cell = 0; cell < domain->cells; cell++, residual += n) {
        aledg_block_product((int)n, (int)n, matrix->values + aledg_block_start(matrix, cell, -1), 1,
                            x + cell * n, product->work);
        for (size_t i = 0; i < n; i++) residual[i] -= product->work[i];
        for (int face = 0; face < faces; face++) {
            const aledg_global other = aledg_domain_face(domain, cell, face)->neighbour;
            if (other < 0) continue;
            const float *across = aledg_domain_owner(domain, other) == domain->rank
                                      ? x + domain->local[other] * n
                                      : product->received + product->slot[cell * faces + face] * n;
            aledg_subtract_across(matrix, cell, face, 1, across, residual);
        }
    }
}
