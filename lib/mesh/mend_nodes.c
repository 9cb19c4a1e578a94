/* Each cluster of poor cells gets ever more freedom, until it is sound or that stops helping. A
 * move is tried on a copy, and kept only if a closer look than the optimiser's finds it better. */
#include "mesh/mend_nodes.h"

#include "mesh/relax.h"

/* A quadratic displacement comes first: it is cheap, and cannot ripple. A lower goal gives up
 * the many points that are fair for the few that are not. */
static const struct {
    int rings;
    bool has_full_degree;
    double goal; /* a and b of shortfall.h */
} attempts[] = {
    {0, false, 0.15}, {1, false, 0.15}, {1, true, 0.15}, {1, true, 0.05}, {3, true, 0.15}};

enum {
    ATTEMPTS = sizeof attempts / sizeof *attempts,
    MOST_POINTS = 400000,
    LEAST_ROOM = 300,
    MOST_FAILURES = 5
};

static const double fair = 0.03;

typedef struct {
    aledg_mesh *mesh, *trial;
    aledg_patch patch;
    aledg_rating *ratings;
    double *volumes;              /* [cell of the patch] */
    bool *is_poor, *is_done;      /* [cell]: at first; and whether it had its turn */
    aledg_rating *before, *after; /* [cell of the patch] */
    int failures;                 /* clusters that stay tangled */
} mender;

/* What the core's poor cells lack. */
static double lack(const mender *m, const aledg_rating *ratings)
{
    double sum = 0;
    for (int i = 0; i < m->patch.core; i++)
        if (m->is_poor[m->patch.cells[i]]) sum += fmax(fair - ratings[i].value, 0);
    return sum;
}

static bool is_better(const mender *m)
{
    int gained = 0;
    for (int i = 0; i < m->patch.count; i++) {
        const int gain = aledg_rank_of(m->after[i].value) - aledg_rank_of(m->before[i].value);
        if (gain < 0) return false;
        gained += gain;
    }
    return gained > 0 || lack(m, m->after) < 0.8 * lack(m, m->before);
}

static int try_patch(mender *m, double goal, bool *is_kept, aledg_error *error)
{
    const aledg_patch *patch = &m->patch;
    for (int i = 0; i < patch->count; i++) {
        m->before[i] = (aledg_rating){patch->cells[i], m->ratings[patch->cells[i]].value};
        m->after[i].cell = i;
    }
    if (aledg_patch_volumes(patch, m->volumes, error) ||
        aledg_patch_relax(patch, m->volumes, goal, m->trial, error) ||
        aledg_mesh_rate_closely(m->trial, m->after, patch->count, error))
        return -1;
    *is_kept = is_better(m);
    for (int i = 0; *is_kept && i < patch->count; i++) {
        aledg_mesh_copy_nodes(m->mesh, patch->cells[i], m->trial, i);
        m->ratings[patch->cells[i]].value = m->after[i].value;
    }
    return 0;
}

static double worst_in_core(const mender *m)
{
    double worst = 1;
    for (int i = 0; i < m->patch.core; i++)
        if (m->is_poor[m->patch.cells[i]]) worst = fmin(worst, m->ratings[m->patch.cells[i]].value);
    return worst;
}

static int mend_cluster(mender *m, aledg_global seed, aledg_error *error)
{
    const int order = m->mesh->order;
    for (int i = 0; i < ATTEMPTS; i++) {
        bool is_kept = false;
        aledg_patch_grow(&m->patch, seed, m->is_poor, attempts[i].rings,
                         attempts[i].has_full_degree ? order : 2);
        if (try_patch(m, attempts[i].goal, &is_kept, error)) return -1;
        if (worst_in_core(m) >= fair) break;
        if (i >= 2 && !is_kept &&
            fabs(lack(m, m->after) - lack(m, m->before)) < 0.1 * lack(m, m->before))
            break;
    }
    for (int i = 0; i < m->patch.core; i++) m->is_done[m->patch.cells[i]] = true;
    m->failures += aledg_rank_of(worst_in_core(m)) == 0;
    return 0;
}

static int prepare(mender *m, aledg_pool *pool, aledg_error *error)
{
    const aledg_mesh *mesh = m->mesh;
    int room = MOST_POINTS / aledg_power(2 * mesh->order + 1, mesh->dimension);
    if (room < LEAST_ROOM) room = LEAST_ROOM;
    if (room > mesh->cells) room = (int)mesh->cells;
    m->volumes = aledg_pool_get(pool, room, sizeof *m->volumes);
    m->is_poor = aledg_pool_get(pool, mesh->cells, sizeof *m->is_poor);
    m->is_done = aledg_pool_get(pool, mesh->cells, sizeof *m->is_done);
    m->before = aledg_pool_get(pool, room, sizeof *m->before);
    m->after = aledg_pool_get(pool, room, sizeof *m->after);
    if (aledg_patch_init(&m->patch, mesh, mesh->cells, room, pool, error)) return -1;
    m->trial = aledg_mesh_create(mesh->dimension, mesh->order, room, error);
    return m->trial ? 0 : -1;
}

/* A mesh that stays tangled will be refused, so a few such places are enough. */
int aledg_mend_nodes(aledg_mesh *mesh, aledg_rating *ratings, aledg_error *error)
{
    aledg_pool pool = {0};
    mender m = {.mesh = mesh, .ratings = ratings};
    int status = prepare(&m, &pool, error);
    for (aledg_global cell = 0; !status && cell < mesh->cells; cell++)
        m.is_poor[cell] = ratings[cell].value < ALEDG_POOR;
    for (aledg_global cell = 0; !status && cell < mesh->cells && m.failures < MOST_FAILURES; cell++)
        if (ratings[cell].value < ALEDG_POOR && !m.is_done[cell])
            status = mend_cluster(&m, cell, error);
    aledg_mesh_free(m.trial);
    aledg_pool_free(&pool);
    return status;
}
