#include "space/turns.h"

#include "base/require.h"
#include "mesh/periods.h"
#include "space/jacobian.h"
#include "space/share.h"

static aledg_face_pair pair_of(const aledg_domain *domain, aledg_local cell, int face)
{
    return aledg_mesh_pair(domain->mesh, domain->global[cell], face);
}

static bool needs_rotation(const aledg_domain *domain)
{
    const int faces = 2 * domain->mesh->dimension;
    for (int64_t at = 0; at < (int64_t)domain->cells * faces; at++) {
        const aledg_face_pair pair = pair_of(domain, (aledg_local)(at / faces), (int)(at % faces));
        if (pair.other.neighbour >= pair.cell && !aledg_pair_is_translated(pair)) return true;
    }
    return false;
}

/* Lanes without a cell or a neighbour have 0. */
static aledg_doubles angles_of(const aledg_domain *domain, const aledg_axis *axis, int target)
{
    const int faces = 2 * domain->mesh->dimension;
    const aledg_local first = target / faces * ALEDG_LANES;
    aledg_doubles angles = {0};
    for (int lane = 0; lane < ALEDG_LANES && first + lane < domain->cells; lane++) {
        const aledg_face_pair pair = pair_of(domain, first + lane, target % faces);
        if (pair.other.neighbour >= 0) angles[lane] = aledg_pair_angle(pair, axis);
    }
    return angles;
}

static void set_matrices(int d, const aledg_axis *axis, aledg_doubles angles,
                         aledg_doubles *matrices)
{
    for (int lane = 0; lane < ALEDG_LANES; lane++) {
        const aledg_isometry back = aledg_rotation(axis, -angles[lane]);
        for (int e = 0; e < d * d; e++) matrices[e][lane] = back.matrix[e / d][e % d];
    }
}

static void list_turns(const aledg_domain *domain, aledg_turns *turns, aledg_pool *pool)
{
    const int d = domain->mesh->dimension;
    const int targets = (domain->cells + ALEDG_LANES - 1) / ALEDG_LANES * 2 * d;
    int32_t count = 0, *index = turns->index = aledg_pool_get(pool, targets, sizeof *index);
    if (!index) return;
    for (int at = 0; at < targets; at++)
        index[at] =
            aledg_any_word((aledg_words)(angles_of(domain, &turns->axis, at) != 0)) ? count++ : -1;
    turns->matrices = aledg_pool_get(pool, count, d * d * sizeof(aledg_doubles));
    for (int at = 0; turns->matrices && at < targets; at++)
        if (index[at] >= 0)
            set_matrices(d, &turns->axis, angles_of(domain, &turns->axis, at),
                         turns->matrices + (size_t)index[at] * d * d);
}

int aledg_find_turns(aledg_domain *domain, aledg_pool *pool, aledg_error *error)
{
    aledg_axis axis;
    if (aledg_max(domain->comm, needs_rotation(domain)) == 0 ||
        !aledg_mesh_find_axis(domain->mesh, &axis))
        return 0;
    aledg_turns *turns = aledg_pool_get(pool, 1, sizeof *turns);
    if (turns) {
        turns->axis = axis;
        list_turns(domain, turns, pool);
    }
    domain->turns = turns;
    return aledg_agree_on_pool(domain->comm, pool, error);
}

typedef struct {
    const aledg_exchange *exchange;
    const aledg_sweep_plan *plan;
    int spacing;
    void *context;
} turning;

/* All vectors on one face of a batch of doubles. */
ALEDG_KERNEL void turn_face(int d, const turning *job, const aledg_doubles *matrix,
                            aledg_share face)
{
    const int points = job->exchange->points, surface = 2 * d * points;
    const int stride = job->spacing * surface;
    for (int vector = 0; vector < job->plan->fields / d; vector++) {
        const int first = vector / job->spacing * d * stride + vector % job->spacing * surface;
        for (int at = first; at < first + points; at++) {
            aledg_doubles value[3];
            ALEDG_FOR_AXES (j, d) value[j] = aledg_share_get(face, at + j * stride);
            ALEDG_FOR_AXES (i, d)
                aledg_share_set(face, at + i * stride, aledg_inner(d, matrix + i * d, value));
        }
    }
}

static void trace(void *context, int batch, void *inside)
{
    const turning *job = context;
    job->plan->trace(job->context, batch, inside);
}

static void turn_and_visit(void *context, int batch, const void *inside, void *outside)
{
    const turning *job = context;
    const aledg_layout *layout = job->exchange->layout;
    const aledg_turns *turns = layout->domain->turns;
    const int d = layout->dimension, parts = layout->lanes / ALEDG_LANES;
    for (int wide = batch * parts;
         wide < (batch + 1) * parts && wide * ALEDG_LANES < layout->domain->cells; wide++)
        for (int face = 0; face < 2 * d; face++) {
            const int32_t index = turns->index[wide * 2 * d + face];
            if (index < 0) continue;
            ALEDG_IN_DIMENSION(
                d, turn_face, job, turns->matrices + (size_t)index * d * d,
                aledg_share_from(layout, wide, outside, face * job->exchange->points));
        }
    job->plan->visit(job->context, batch, inside, outside);
}

void aledg_sweep_vectors(const aledg_exchange *exchange, const aledg_sweep_plan *plan, int spacing,
                         void *context)
{
    aledg_require(plan->fields % (spacing * exchange->layout->dimension) == 0);
    if (exchange->layout->domain->turns)
        aledg_sweep(exchange, &(aledg_sweep_plan){plan->fields, trace, turn_and_visit},
                    &(turning){exchange, plan, spacing, context});
    else
        aledg_sweep(exchange, plan, context);
}
