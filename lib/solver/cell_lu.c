#include "solver/cell_lu.h"

/* first[batch], and across[batch][face] for the neighbours, get a cell's first unknown. */
static void list_entries(const aledg_cell_lu *inverse, aledg_doubles *first, aledg_doubles *across,
                         const aledg_triplets *triplets)
{
    const aledg_face_basis *basis = &inverse->matrix->basis;
    const aledg_domain *domain = inverse->matrix->layout->domain;
    const int faces = inverse->matrix->layout->faces;
    int *row = triplets->rows, *column = triplets->columns;
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        first[cell / ALEDG_LANES][cell % ALEDG_LANES] =
            1 + inverse->firsts[domain->rank] + cell * basis->count;
    aledg_share_cell_values(&basis->system->fields->geometry->cells, first, across);
    for (aledg_local cell = 0; cell < domain->cells; cell++) {
        const int own = (int)first[cell / ALEDG_LANES][cell % ALEDG_LANES];
        for (int at = 0; at < basis->count * basis->count; at++) {
            *row++ = own + at % basis->count;
            *column++ = own + at / basis->count;
        }
        for (int face = 0; face < faces; face++) {
            const aledg_face *link = aledg_domain_face(domain, cell, face);
            const int other = (int)across[cell / ALEDG_LANES * faces + face][cell % ALEDG_LANES];
            for (int j = 0; link->neighbour >= 0 && j < basis->face_count; j++)
                for (int i = 0; i < basis->face_count; i++) {
                    *row++ = own + basis->on_face[face][i];
                    *column++ = other + basis->on_face[link->neighbour_face][j];
                }
        }
    }
}

/* Functions that touch the same faces share their pattern. */
static void list_runs(const aledg_face_basis *basis, aledg_triplets *triplets)
{
    for (int at = 0; at < triplets->size; at++) {
        const int i = at % basis->count;
        if (i == 0 || basis->functions[i].faces != basis->functions[i - 1].faces)
            triplets->run_start[triplets->runs++] = at + 1;
    }
    triplets->run_start[triplets->runs] = triplets->size + 1;
}

int aledg_cell_lu_init(aledg_cell_lu *inverse, const aledg_cell_matrix *matrix, aledg_pool *pool,
                       aledg_error *error)
{
    const aledg_layout *layout = matrix->layout;
    const aledg_domain *domain = layout->domain;
    const int own = domain->cells * matrix->basis.count,
              size = (int)domain->mesh->cells * matrix->basis.count;
    const size_t entries = aledg_cell_matrix_entries(matrix), gathered = domain->rank ? 0 : size;
    aledg_triplets triplets = {size,
                               entries,
                               aledg_pool_get(pool, entries, sizeof(int)),
                               aledg_pool_get(pool, entries, sizeof(int)),
                               matrix->values,
                               .run_start = aledg_pool_get(pool, gathered + 1, sizeof(int))};
    *inverse = (aledg_cell_lu){matrix, .counts = aledg_pool_get(pool, domain->ranks, sizeof(int)),
                               .firsts = aledg_pool_get(pool, domain->ranks, sizeof(int)),
                               .whole = aledg_pool_get(pool, gathered, sizeof(float))};
    aledg_doubles *first = aledg_layout_allocate(layout, 1 + layout->faces, pool);
    if (aledg_agree_on_pool(domain->comm, pool, error)) return -1;
    MPI_Allgather(&own, 1, MPI_INT, inverse->counts, 1, MPI_INT, domain->comm);
    for (int r = 1; r < domain->ranks; r++)
        inverse->firsts[r] = inverse->firsts[r - 1] + inverse->counts[r - 1];
    list_entries(inverse, first, first + layout->batches, &triplets);
    if (domain->rank == 0) list_runs(&matrix->basis, &triplets);
    inverse->lu = aledg_sparse_lu_create(&triplets, domain->comm, pool, error);
    return inverse->lu ? 0 : -1;
}

void aledg_cell_lu_solve(const aledg_cell_lu *inverse, float *x)
{
    const aledg_domain *domain = inverse->matrix->layout->domain;
    const int own = inverse->counts[domain->rank];
    MPI_Gatherv(x, own, MPI_FLOAT, inverse->whole, inverse->counts, inverse->firsts, MPI_FLOAT, 0,
                domain->comm);
    aledg_sparse_lu_solve(inverse->lu, inverse->whole);
    MPI_Scatterv(inverse->whole, inverse->counts, inverse->firsts, MPI_FLOAT, x, own, MPI_FLOAT, 0,
                 domain->comm);
}
