#include "space/numbering.h"

#include "base/polynomial.h"
#include "space/sweep.h"

/* Each node starts with a label of its own, and the least label spreads across faces until nothing
 * changes. This needs neither shared vertices nor a view of the whole mesh. */
typedef struct {
    const aledg_layout *layout;
    aledg_exchange exchange;
    int size, nodes;
    aledg_doubles *label; /* [batch][node] */
    bool changed;
} labels;

static aledg_doubles *label_on_face(const labels *state, int batch, int point)
{
    const int points = state->exchange.points, size = state->size, q = point % points;
    return state->label + (size_t)batch * state->nodes +
           aledg_face_node(point / points, size, q % size, q / size);
}

static double *label_of(const labels *state, aledg_local cell, int node)
{
    return (double *)&state->label[(size_t)(cell / ALEDG_LANES) * state->nodes + node] +
           cell % ALEDG_LANES;
}

static void offer_labels(void *context, int batch, void *inside)
{
    const labels *state = context;
    aledg_doubles *trace = inside;
    for (int point = 0; point < state->layout->faces * state->exchange.points; point++)
        trace[point] = *label_on_face(state, batch, point);
}

static void take_least_labels(void *context, int batch, const void *inside, void *outside)
{
    labels *state = context;
    const aledg_doubles *trace = outside;
    (void)inside;
    for (int point = 0; point < state->layout->faces * state->exchange.points; point++) {
        aledg_doubles *own = label_on_face(state, batch, point);
        state->changed |= aledg_lane_max(*own - trace[point]) > 0;
        *own = aledg_smaller(*own, trace[point]);
    }
}

static void spread(labels *state)
{
    const aledg_sweep_plan plan = {1, offer_labels, take_least_labels};
    do {
        state->changed = false;
        aledg_sweep(&state->exchange, &plan, state);
    } while (aledg_max(state->layout->domain->comm, state->changed) > 0);
}

/* The nodes of the ranks below. */
static int64_t count_before(const aledg_domain *domain, int64_t own)
{
    int64_t up_to_here = 0;
    MPI_Scan(&own, &up_to_here, 1, MPI_INT64_T, MPI_SUM, domain->comm);
    return up_to_here - own;
}

static void fix_nodes(const labels *state, const aledg_doubles *sign)
{
    const int faces = state->layout->faces, points = state->exchange.points;
    for (int batch = 0; batch < state->layout->batches; batch++)
        for (int point = 0; point < faces * points; point++) {
            aledg_doubles *label = label_on_face(state, batch, point);
            const aledg_mask fixed = (aledg_mask)(sign[batch * faces + point / points] < 0);
            *label = aledg_select(fixed, aledg_splat(-1), *label);
        }
}

static void number_nodes(aledg_numbering *numbering, labels *state, const aledg_doubles *sign)
{
    const aledg_domain *domain = state->layout->domain;
    const int nodes = state->nodes;
    const int64_t count = (int64_t)domain->cells * nodes, offset = count_before(domain, count);
    for (int64_t i = 0; i < count; i++)
        *label_of(state, (aledg_local)(i / nodes), (int)(i % nodes)) = (double)(offset + i);
    fix_nodes(state, sign);
    spread(state);

    /* A node that kept its label owns the number, which then spreads in the same way. */
    for (int64_t i = 0; i < count; i++)
        numbering->owned +=
            *label_of(state, (aledg_local)(i / nodes), (int)(i % nodes)) == (double)(offset + i);
    numbering->first = count_before(domain, numbering->owned);
    MPI_Allreduce(&numbering->owned, &numbering->total, 1, MPI_INT64_T, MPI_SUM, domain->comm);
    for (int64_t i = 0, next = numbering->first; i < count; i++) {
        double *label = label_of(state, (aledg_local)(i / nodes), (int)(i % nodes));
        if (*label >= 0)
            *label = (double)(*label == (double)(offset + i) ? next++ : numbering->total);
    }
    spread(state);
    for (int64_t i = 0; i < count; i++)
        numbering->number[i] =
            (int64_t)*label_of(state, (aledg_local)(i / nodes), (int)(i % nodes));
}

int aledg_numbering_init(aledg_numbering *numbering, const aledg_layout *layout, int degree,
                         const aledg_doubles *sign, aledg_pool *pool, aledg_error *error)
{
    const int size = degree + 1, nodes = aledg_power(size, layout->dimension);
    MPI_Comm comm = layout->domain->comm;
    aledg_pool scratch = {0};
    labels state = {.layout = layout, .size = size, .nodes = nodes};
    aledg_exchange_init(&state.exchange, layout, size, 1, &scratch);
    state.label = aledg_layout_allocate(layout, nodes, &scratch);
    *numbering = (aledg_numbering){.size = size, .nodes = nodes};
    numbering->number = aledg_pool_get(pool, layout->domain->cells, nodes * sizeof(int64_t));
    const bool failed =
        aledg_agree_on_pool(comm, pool, error) || aledg_agree_on_pool(comm, &scratch, error);
    if (!failed) number_nodes(numbering, &state, sign);
    aledg_pool_free(&scratch);
    return failed ? -1 : 0;
}
