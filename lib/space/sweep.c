#include "space/sweep.h"

#include "base/polynomial.h"
#include "base/require.h"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

void aledg_exchange_init(aledg_exchange *exchange, const aledg_layout *layout, int size,
                         int most_fields, aledg_pool *pool)
{
    const int points = aledg_power(size, layout->dimension - 1);
    const size_t slot = (size_t)most_fields * points * ALEDG_REGISTER_BYTES;
    *exchange = (aledg_exchange){
        .layout = layout,
        .most_fields = most_fields,
        .points = points,
        .order = aledg_pool_get(pool, ALEDG_ORIENTATIONS * points, sizeof(int16_t)),
        .stores = aledg_pool_get(pool, (size_t)layout->stores * layout->faces, slot),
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

/* Word w of the result is word pick[w] of the two registers laid end to end. */
ALEDG_KERNEL aledg_words merge(aledg_words low, aledg_words high, aledg_words pick)
{
#if defined(__AVX512F__)
    return (aledg_words)_mm512_permutex2var_epi32((__m512i)low, (__m512i)pick, (__m512i)high);
#elif defined(__AVX2__)
    return (aledg_words)_mm256_blendv_epi8(
        _mm256_permutevar8x32_epi32((__m256i)low, (__m256i)pick),
        _mm256_permutevar8x32_epi32((__m256i)high, (__m256i)pick), (__m256i)(pick >= ALEDG_WORDS));
#else
    const aledg_words both[2] = {low, high};
    aledg_words result = {0};
    ALEDG_UNROLL
    for (int word = 0; word < ALEDG_WORDS; word++)
        result[word] = both[(unsigned)pick[word] / ALEDG_WORDS][(unsigned)pick[word] % ALEDG_WORDS];
    return result;
#endif
}

/* The traces of one face: `stride` registers lie between its fields. */
typedef struct {
    aledg_words *data;
    int stride;
    const int16_t *order;
} slot_view;

ALEDG_KERNEL aledg_words *store_at(const aledg_exchange *exchange, int fields, int store)
{
    return exchange->stores + (size_t)store * fields * exchange->layout->faces * exchange->points;
}

ALEDG_KERNEL slot_view view(const aledg_exchange *exchange, int fields, const aledg_link *link)
{
    const int points = exchange->points, faces = exchange->layout->faces;
    const int16_t *order = exchange->order + link->orientation * points;
    if (link->slot < 0)
        return (slot_view){exchange->received + (size_t)(-1 - link->slot) * fields * points, points,
                           order};
    const int store = faces == 4 ? link->slot / 4 : link->slot / 6;
    return (slot_view){store_at(exchange, fields, store) + (link->slot - store * faces) * points,
                       faces * points, order};
}

ALEDG_KERNEL void merge_slots(int fields, int points, slot_view low, slot_view high,
                              aledg_words pick, slot_view out)
{
    for (int field = 0; field < fields; field++) {
        if (low.order == out.order && high.order == out.order)
            for (int q = 0; q < points; q++) out.data[q] = merge(low.data[q], high.data[q], pick);
        else
            for (int q = 0; q < points; q++)
                out.data[q] = merge(low.data[low.order[q]], high.data[high.order[q]], pick);
        low.data += low.stride;
        high.data += high.stride;
        out.data += out.stride;
    }
}

static void gather(const aledg_exchange *exchange, int fields, int target, aledg_words *data,
                   int stride)
{
    const aledg_layout *layout = exchange->layout;
    const aledg_link *link = layout->links + layout->first_link[target];
    const aledg_link *end = layout->links + layout->first_link[target + 1];
    const slot_view out = {data, stride, exchange->order};
    slot_view so_far = view(exchange, fields, link);
    while (++link < end) {
        merge_slots(fields, exchange->points, so_far, view(exchange, fields, link), link->pick,
                    out);
        so_far = out;
    }
}

static void start_messages(const aledg_exchange *exchange, int fields)
{
    const aledg_layout *layout = exchange->layout;
    const size_t width = (size_t)fields * exchange->points;
    for (int slot = 0; slot < layout->remote_slots; slot++)
        gather(exchange, fields, layout->batches * layout->faces + slot,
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
        plan->trace(context, batch, store_at(exchange, plan->fields, layout->store[batch]));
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
            gather(exchange, plan->fields, batch * layout->faces + face,
                   exchange->outside + face * points, layout->faces * points);
        plan->visit(context, batch, store_at(exchange, plan->fields, layout->store[batch]),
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
