#include "mesh/mend.h"

#include "mesh/mend_columns.h"
#include "mesh/mend_layers.h"
#include "mesh/mend_nodes.h"

#include <string.h>

static int mend(aledg_mesh *mesh, const aledg_rating *first, aledg_pool *pool,
                aledg_mending *result, aledg_error *error)
{
    const aledg_global cells = mesh->cells;
    aledg_rating *ratings = aledg_pool_get(pool, cells, sizeof *ratings);
    if (aledg_pool_check(pool, error)) return -1;
    memcpy(ratings, first, cells * sizeof *ratings);
    if (aledg_mend_columns(mesh, ratings, error) || aledg_mend_nodes(mesh, ratings, error) ||
        aledg_mend_layers(mesh, ratings, error))
        return -1;
    result->added = mesh->cells - cells;
    for (aledg_global cell = 0; cell < cells; cell++) {
        if (aledg_rank_of(ratings[cell].value) <= aledg_rank_of(first[cell].value)) continue;
        if (result->mended++ == 0 || first[cell].value < first[result->worst].value)
            result->worst = cell;
    }
    return 0;
}

int aledg_mesh_mend(aledg_mesh *mesh, aledg_mending *result, aledg_error *error)
{
    aledg_pool pool = {0};
    aledg_rating *first = aledg_pool_get(&pool, mesh->cells, sizeof *first);
    if (aledg_pool_check(&pool, error)) return -1;
    for (aledg_global cell = 0; cell < mesh->cells; cell++) first[cell].cell = cell;
    int status = aledg_mesh_rate(mesh, first, mesh->cells, error);
    *result = (aledg_mending){0};
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        result->found += first[cell].value < ALEDG_POOR;
    if (status == 0 && result->found > 0) status = mend(mesh, first, &pool, result, error);
    aledg_pool_free(&pool);
    return status;
}
