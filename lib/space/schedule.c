#include "space/schedule.h"

typedef struct {
    aledg_layout *layout;
    int32_t *needs; /* [batch]: reads of its traces still to come */
    int32_t *spare; /* stack of stores that are free again */
    int spare_count, traced;
} rehearsal;

typedef struct {
    const aledg_link *begin, *end;
} link_range;

static link_range links_of(const aledg_layout *layout, int first_target, int targets)
{
    return (link_range){layout->links + layout->first_link[first_target],
                        layout->links + layout->first_link[first_target + targets]};
}

static bool needs_other_ranks(const aledg_layout *layout, int batch)
{
    const link_range links = links_of(layout, batch * layout->faces, layout->faces);
    for (const aledg_link *link = links.begin; link < links.end; link++)
        if (link->slot < 0) return true;
    return false;
}

static void order_visits(aledg_layout *layout)
{
    int turn = 0;
    for (int batch = 0; batch < layout->batches; batch++)
        if (!needs_other_ranks(layout, batch)) layout->visits[turn++] = batch;
    layout->inner_visits = turn;
    for (int batch = 0; batch < layout->batches; batch++)
        if (needs_other_ranks(layout, batch)) layout->visits[turn++] = batch;
}

static void require(rehearsal *state, int batch)
{
    aledg_layout *layout = state->layout;
    if (layout->store[batch] >= 0) return;
    layout->store[batch] =
        state->spare_count ? state->spare[--state->spare_count] : layout->stores++;
    layout->traces[state->traced++] = batch;
}

static void release(rehearsal *state, int batch)
{
    if (--state->needs[batch] == 0)
        state->spare[state->spare_count++] = state->layout->store[batch];
}

static void for_sources(rehearsal *state, link_range links, void (*action)(rehearsal *, int))
{
    for (const aledg_link *link = links.begin; link < links.end; link++)
        if (link->slot >= 0) action(state, link->slot / state->layout->faces);
}

static void count_need(rehearsal *state, int batch)
{
    state->needs[batch]++;
}

static void rehearse(rehearsal *state)
{
    aledg_layout *layout = state->layout;
    const int face_targets = layout->batches * layout->faces;
    for (int batch = 0; batch < layout->batches; batch++) {
        layout->store[batch] = -1;
        count_need(state, batch);
    }
    for_sources(state, links_of(layout, 0, face_targets + layout->remote_slots), count_need);

    const link_range sends = links_of(layout, face_targets, layout->remote_slots);
    for_sources(state, sends, require);
    layout->traced_to_send = state->traced;
    for_sources(state, sends, release);
    for (int turn = 0; turn < layout->batches; turn++) {
        const int batch = layout->visits[turn];
        const link_range links = links_of(layout, batch * layout->faces, layout->faces);
        for_sources(state, links, require);
        require(state, batch);
        layout->traced[turn] = state->traced;
        for_sources(state, links, release);
        release(state, batch);
    }
}

int aledg_schedule(aledg_layout *layout, aledg_pool *pool, aledg_pool *scratch, aledg_error *error)
{
    rehearsal state = {.layout = layout};
    layout->visits = aledg_pool_get(pool, layout->batches, sizeof(int32_t));
    layout->traces = aledg_pool_get(pool, layout->batches, sizeof(int32_t));
    layout->traced = aledg_pool_get(pool, layout->batches, sizeof(int32_t));
    layout->store = aledg_pool_get(pool, layout->batches, sizeof(int32_t));
    state.needs = aledg_pool_get(scratch, layout->batches, sizeof(int32_t));
    state.spare = aledg_pool_get(scratch, layout->batches, sizeof(int32_t));
    if (aledg_pool_check(pool, error) || aledg_pool_check(scratch, error)) return -1;

    order_visits(layout);
    rehearse(&state);
    const int faces = layout->faces;
    for (int l = 0; l < layout->first_link[layout->batches * faces + layout->remote_slots]; l++) {
        int32_t *slot = &layout->links[l].slot;
        if (*slot >= 0) *slot = layout->store[*slot / faces] * faces + *slot % faces;
    }
    return 0;
}
