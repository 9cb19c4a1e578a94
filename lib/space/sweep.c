#include "space/sweep.h"

#include "base/polynomial.h"
#include "base/require.h"
#include "space/gather.h"

void aledg_exchange_init(aledg_exchange *exchange, const aledg_layout *layout, int size,
                         int most_fields, aledg_pool *pool)
{
    const int points = aledg_power(size, layout->dimension - 1);
    const size_t slot = (size_t)most_fields * points * ALEDG_REGISTER_BYTES;
    const size_t slots = (size_t)layout->stores * layout->faces;
    const bool fits = slots * most_fields * points <= layout->shared_registers;
    *exchange = (aledg_exchange){
        .layout = layout,
        .most_fields = most_fields,
        .points = points,
        .order = aledg_pool_get(pool, ALEDG_ORIENTATIONS * points, sizeof(int16_t)),
        .stores = fits && slots ? layout->shared_stores : aledg_pool_get(pool, slots, slot),
        .sent = aledg_pool_get(pool, layout->remote_slots, slot),
        .received = aledg_pool_get(pool, layout->remote_slots, slot),
        .outside = aledg_pool_get(pool, layout->faces, slot),
        .requests = aledg_pool_get(pool, 2 * layout->peer_count, sizeof(MPI_Request))};
    if (!exchange->order) return;
    for (int orientation = 0; orientation < ALEDG_ORIENTATIONS; orientation++)
        for (int point = 0; point < points; point++)
            exchange->order[orientation * points + point] =
                (int16_t)aledg_face_point(orientation, size, point % size, point / size);
}

/* Where the corners of a face lie for its neighbour tells how each of its axes is turned. */
void aledg_exchange_use_modes(aledg_exchange *exchange, int size, aledg_pool *pool)
{
    const int points = exchange->points;
    exchange->negate = aledg_pool_get(pool, ALEDG_ORIENTATIONS * points, sizeof(int32_t));
    if (!exchange->negate || !exchange->order) return;
    for (int at = 0; at < ALEDG_ORIENTATIONS * points; at++) {
        const int i = at % points % size, j = at % points / size;
        const int origin = aledg_face_point(at / points, 2, 0, 0);
        const int first = origin ^ aledg_face_point(at / points, 2, 1, 0), second = first ^ 3;
        const bool by_first = origin & first && 2 * i >= size;
        const bool by_second = origin & second && 2 * j >= size;
        exchange->order[at] = (int16_t)(first == 1 ? i + size * j : j + size * i);
        exchange->negate[at] = by_first != by_second ? INT32_MIN : 0;
    }
}

static void start_messages(const aledg_exchange *exchange, int fields)
{
    const aledg_layout *layout = exchange->layout;
    const size_t width = (size_t)fields * exchange->points;
    for (int slot = 0; slot < layout->remote_slots; slot++)
        aledg_gather(exchange, fields, layout->batches * layout->faces + slot,
                     exchange->sent + slot * width, exchange->points);
    for (int p = 0; p < layout->peer_count; p++) {
        const aledg_peer *peer = &layout->peers[p];
        const int count = peer->slots * (int)width * ALEDG_WORDS;
        MPI_Irecv(exchange->received + peer->first_slot * width, count, MPI_INT32_T, peer->rank, 0,
                  layout->domain->comm, &exchange->requests[p]);
        MPI_Isend(exchange->sent + peer->first_slot * width, count, MPI_INT32_T, peer->rank, 0,
                  layout->domain->comm, &exchange->requests[layout->peer_count + p]);
    }
}

static int trace_up_to(const aledg_exchange *exchange, const aledg_sweep_plan *plan, void *context,
                       int done, int needed)
{
    const aledg_layout *layout = exchange->layout;
    for (; done < needed; done++) {
        const int batch = layout->traces[done];
        plan->trace(context, batch, aledg_store(exchange, plan->fields, layout->store[batch]));
    }
    return done;
}

void aledg_sweep(const aledg_exchange *exchange, const aledg_sweep_plan *plan, void *context)
{
    aledg_require(plan->fields >= 1 && plan->fields <= exchange->most_fields);
    const aledg_layout *layout = exchange->layout;
    const int peers = layout->peer_count, points = exchange->points;
    int traced = trace_up_to(exchange, plan, context, 0, layout->traced_to_send);
    start_messages(exchange, plan->fields);
    for (int turn = 0; turn < layout->batches; turn++) {
        const int batch = layout->visits[turn];
        traced = trace_up_to(exchange, plan, context, traced, layout->traced[turn]);
        if (turn == layout->inner_visits)
            MPI_Waitall(peers, exchange->requests, MPI_STATUSES_IGNORE);
        for (int face = 0; face < layout->faces; face++)
            aledg_gather(exchange, plan->fields, batch * layout->faces + face,
                         exchange->outside + face * points, layout->faces * points);
        plan->visit(context, batch, aledg_store(exchange, plan->fields, layout->store[batch]),
                    exchange->outside);
    }
    if (peers) MPI_Waitall(peers, exchange->requests + peers, MPI_STATUSES_IGNORE);
}

typedef struct {
    int faces;
    const aledg_doubles *own;
    aledg_doubles *across;
} cell_values;

static void offer_cell_value(void *context, int batch, void *inside)
{
    const cell_values *values = context;
    aledg_doubles *trace = inside;
    for (int face = 0; face < values->faces; face++) trace[face] = values->own[batch];
}

static void take_cell_values(void *context, int batch, const void *inside, void *outside)
{
    const cell_values *values = context;
    const aledg_doubles *trace = outside;
    (void)inside;
    for (int face = 0; face < values->faces; face++)
        values->across[batch * values->faces + face] = trace[face];
}

void aledg_share_cell_values(const aledg_exchange *exchange, const aledg_doubles *own,
                             aledg_doubles *across)
{
    aledg_require(exchange->points == 1);
    const aledg_sweep_plan plan = {1, offer_cell_value, take_cell_values};
    aledg_sweep(exchange, &plan, &(cell_values){exchange->layout->faces, own, across});
}
