/* The layer goes round a cluster of poor cells and all that touch it on a wall. Round the cluster
 * alone it would not help: the faces that lead inwards from a flat corner lie in the wall too. */
#include "mesh/mend_layers.h"

#include "mesh/excerpt.h"
#include "mesh/mend_nodes.h"
#include "mesh/pillow.h"

#include <string.h>

enum { ROOM = 600, LARGEST_CLUSTER = 24, LARGEST_SET = 150, MOST_FAILURES = 5 };

static const double flat = 0.04;

typedef struct {
    aledg_mesh *mesh;
    aledg_global given, room; /* cells: at first; and that the mesh's arrays can hold */
    aledg_rating *ratings;
    bool *is_waiting; /* [cell]: poor, and has not had its turn */
    aledg_patch patch;
    int count; /* of the patch's cells that the layer goes round */
    int failures;
    aledg_pool pool;
} mender;

static void *enlarged(aledg_pool *pool, const void *old, aledg_global count, aledg_global room,
                      size_t size)
{
    void *items = aledg_pool_get(pool, room, size);
    return items && old ? memcpy(items, old, count * size) : items;
}

static int make_room(mender *m, aledg_global needed, aledg_error *error)
{
    if (needed <= m->room) return 0;
    if (needed > ALEDG_MAX_CELLS)
        return aledg_fail(error, "mending would pass the limit of %d cells", ALEDG_MAX_CELLS);
    aledg_mesh *mesh = m->mesh;
    const aledg_global cells = mesh->cells, room = m->room = needed + needed / 4;
    const size_t d = mesh->dimension;
    mesh->nodes = enlarged(&mesh->pool, mesh->nodes, cells, room,
                           d * aledg_mesh_cell_size(mesh) * sizeof(double));
    mesh->faces = enlarged(&mesh->pool, mesh->faces, cells, room, 2 * d * sizeof(aledg_face));
    if (mesh->regions)
        mesh->region = enlarged(&mesh->pool, mesh->region, cells, room, sizeof(int32_t));
    m->patch.slot = enlarged(&m->pool, m->patch.slot, cells, room, sizeof(int32_t));
    m->is_waiting = enlarged(&m->pool, m->is_waiting, cells, room, sizeof(bool));
    m->ratings = enlarged(&m->pool, m->ratings, cells, room, sizeof(aledg_rating));
    return aledg_pool_check(&mesh->pool, error) ? -1 : aledg_pool_check(&m->pool, error);
}

/* The layer and all within it must rank above the worst of the cluster. */
static bool is_better(const mender *m, const aledg_rating *after, aledg_global cells)
{
    int before = 2, least = 2;
    for (int i = 0; i < cells; i++) {
        const int rank = aledg_rank_of(after[i].value);
        const int old = i < m->patch.count ? aledg_rank_of(m->ratings[m->patch.cells[i]].value) : 0;
        if (rank < old) return false;
        if (i < m->patch.core && old < before) before = old;
        if ((i < m->patch.core || i >= m->patch.count) && rank < least) least = rank;
    }
    return least > before;
}

/* The same layer in the mesh has its cells in the same order. */
static int adopt(mender *m, const aledg_mesh *excerpt, const aledg_rating *after,
                 aledg_error *error)
{
    const aledg_global shift = m->mesh->cells - m->patch.count;
    if (make_room(m, shift + excerpt->cells, error) ||
        aledg_mesh_pillow(m->mesh, &m->patch, m->count, error))
        return -1;
    for (int i = 0; i < excerpt->cells; i++) {
        const aledg_global cell = i < m->patch.count ? m->patch.cells[i] : shift + i;
        aledg_mesh_copy_nodes(m->mesh, cell, excerpt, i);
        m->ratings[cell] = (aledg_rating){cell, after[i].value};
        m->is_waiting[cell] &= after[i].value < ALEDG_POOR;
    }
    return 0;
}

static int judge(mender *m, aledg_mesh *excerpt, bool *is_kept, aledg_error *error)
{
    aledg_rating *after = aledg_pool_get(&excerpt->pool, excerpt->cells, sizeof *after);
    if (aledg_pool_check(&excerpt->pool, error)) return -1;
    for (int i = 0; i < excerpt->cells; i++) after[i].cell = i;
    if (aledg_mesh_rate_closely(excerpt, after, excerpt->cells, error)) return -1;
    if (aledg_mend_nodes(excerpt, after, error)) return -1;
    *is_kept = is_better(m, after, excerpt->cells);
    return *is_kept ? adopt(m, excerpt, after, error) : 0;
}

/* A cell that is flat, though not poor, would be no better off with a corner on the layer's rim. */
static void choose_set(mender *m, int widenings)
{
    aledg_patch *patch = &m->patch;
    for (int done = 0, round = 0; round <= widenings; round++) {
        const int all = patch->count;
        for (int i = done; i < patch->count && patch->count < LARGEST_SET; i++)
            if (i < all || m->ratings[patch->cells[i]].value < flat)
                aledg_patch_surround(patch, i, true);
        done = all;
    }
    m->count = patch->count;
    for (int i = 0; i < m->count; i++) aledg_patch_surround(patch, i, false);
}

static int mend_cluster(mender *m, aledg_global seed, aledg_error *error)
{
    bool is_kept = false;
    for (int widenings = 0; widenings < 2 && !is_kept; widenings++) {
        aledg_patch_grow(&m->patch, seed, m->is_waiting, 0, 0);
        if (m->patch.core > LARGEST_CLUSTER) break;
        choose_set(m, widenings);
        aledg_mesh *excerpt = aledg_patch_with_layer(&m->patch, m->count, error);
        const int status = excerpt ? judge(m, excerpt, &is_kept, error) : -1;
        aledg_mesh_free(excerpt);
        if (status) return -1;
    }
    bool is_tangled = false;
    for (int i = 0; i < m->patch.core; i++) {
        m->is_waiting[m->patch.cells[i]] = false;
        is_tangled |= aledg_rank_of(m->ratings[m->patch.cells[i]].value) == 0;
    }
    m->failures += is_tangled;
    return 0;
}

/* A mesh that stays tangled will be refused, so a few such places are enough. */
int aledg_mend_layers(aledg_mesh *mesh, aledg_rating *ratings, aledg_error *error)
{
    mender m = {mesh, mesh->cells, mesh->cells, ratings, .pool = {0}};
    m.is_waiting = aledg_pool_get(&m.pool, mesh->cells, sizeof *m.is_waiting);
    int status = aledg_patch_init(&m.patch, mesh, mesh->cells, ROOM, &m.pool, error);
    for (aledg_global cell = 0; !status && cell < m.given; cell++)
        m.is_waiting[cell] = ratings[cell].value < ALEDG_POOR;
    for (aledg_global cell = 0; !status && cell < m.given && m.failures < MOST_FAILURES; cell++)
        if (m.is_waiting[cell]) status = mend_cluster(&m, cell, error);
    if (!status) memmove(ratings, m.ratings, m.given * sizeof *ratings);
    aledg_pool_free(&m.pool);
    return status;
}
