#include "space/layout.h"

#include "space/schedule.h"

/* Where one lane of a target comes from. Until the schedule is known, a slot of this rank is
 * batch * faces + face, and slot s from other ranks is -1 - s. */
typedef struct {
    int slot, lane, orientation;
} source;

/* Faces shared with other ranks, in the lanes of the remote slots. Each is named by
 * cell * faces + face of the side that owns the trace. */
typedef struct {
    int *peer_of_rank;
    int *filled;                /* [peer] */
    aledg_global *wanted, *due; /* by this rank, and from it */
    MPI_Request *requests;
} shared_faces;

static int remote_owner(const aledg_layout *layout, aledg_local cell, int face)
{
    const aledg_global neighbour = aledg_domain_face(layout->domain, cell, face)->neighbour;
    if (neighbour < 0) return -1;
    const int owner = aledg_domain_owner(layout->domain, neighbour);
    return owner == layout->domain->rank ? -1 : owner;
}

/* On entry peer_of_rank is zero. */
static void find_peers(aledg_layout *layout, int *peer_of_rank)
{
    for (aledg_local cell = 0; cell < layout->domain->cells; cell++)
        for (int face = 0; face < layout->faces; face++) {
            const int owner = remote_owner(layout, cell, face);
            if (owner >= 0) peer_of_rank[owner]++;
        }
    for (int rank = 0; rank < layout->domain->ranks; rank++) {
        const int faces = peer_of_rank[rank], slots = (faces + layout->lanes - 1) / layout->lanes;
        if (faces == 0) continue;
        peer_of_rank[rank] = layout->peer_count;
        layout->peers[layout->peer_count++] =
            (aledg_peer){rank, faces, layout->remote_slots, slots};
        layout->remote_slots += slots;
    }
}

static source local_source(const aledg_layout *layout, aledg_local cell, int face, int orientation)
{
    return (source){cell / layout->lanes * layout->faces + face, cell % layout->lanes, orientation};
}

static source neighbour_source(const aledg_layout *layout, shared_faces *shared, aledg_local cell,
                               int face)
{
    const aledg_domain *domain = layout->domain;
    const aledg_face *across = cell < domain->cells ? aledg_domain_face(domain, cell, face) : NULL;
    if (!across || across->neighbour < 0) return local_source(layout, cell, face, 0);
    const int owner = remote_owner(layout, cell, face);
    if (owner < 0)
        return local_source(layout, domain->local[across->neighbour], across->neighbour_face,
                            across->orientation);
    const int peer = shared->peer_of_rank[owner];
    const int place = layout->peers[peer].first_slot * layout->lanes + shared->filled[peer]++;
    shared->wanted[place] = across->neighbour * layout->faces + across->neighbour_face;
    return (source){-1 - place / layout->lanes, place % layout->lanes, across->orientation};
}

static bool can_merge_early(const source *sources, const int *link_of_lane, int count)
{
    unsigned places[2] = {0, 0};
    for (int lane = 0; lane < count; lane++) {
        if (link_of_lane[lane] > 1 || sources[lane].orientation != 0) return false;
        places[link_of_lane[lane]] |= 1U << (unsigned)sources[lane].lane;
    }
    return (places[0] & places[1]) == 0;
}

static void add_links(aledg_layout *layout, int target, const source *sources, int count)
{
    aledg_link *links = layout->links + layout->first_link[target];
    int link_of_lane[ALEDG_WORDS], used = 0;
    for (int lane = 0; lane < count; lane++) {
        const source from = sources[lane];
        int l = 0;
        while (l < used && (links[l].slot != from.slot || links[l].orientation != from.orientation))
            l++;
        if (l == used) links[used++] = (aledg_link){{0}, from.slot, from.orientation, false};
        link_of_lane[lane] = l;
    }
    if (used == 1) links[used++] = links[0];
    const bool early = links[1].merges_early = can_merge_early(sources, link_of_lane, count);
    const int width = ALEDG_WORDS / layout->lanes;
    for (int lane = 0; lane < count; lane++)
        for (int part = 0; part < width; part++) {
            const int word = lane * width + part, there = sources[lane].lane * width + part;
            links[0].pick[word] = there;
            if (link_of_lane[lane] > 0) links[link_of_lane[lane]].pick[early ? there : word] = -1;
        }
    layout->first_link[target + 1] = layout->first_link[target] + used;
}

static void link_faces(aledg_layout *layout, shared_faces *shared)
{
    for (int target = 0; target < layout->batches * layout->faces; target++) {
        const aledg_local first = target / layout->faces * layout->lanes;
        source sources[ALEDG_WORDS];
        for (int lane = 0; lane < layout->lanes; lane++)
            sources[lane] = neighbour_source(layout, shared, first + lane, target % layout->faces);
        add_links(layout, target, sources, layout->lanes);
    }
}

static void trade_wishes(const aledg_layout *layout, shared_faces *shared)
{
    MPI_Comm comm = layout->domain->comm;
    for (int p = 0; p < layout->peer_count; p++) {
        const aledg_peer *peer = &layout->peers[p];
        const int start = peer->first_slot * layout->lanes;
        MPI_Irecv(shared->due + start, peer->faces, MPI_INT64_T, peer->rank, 0, comm,
                  &shared->requests[2 * p]);
        MPI_Isend(shared->wanted + start, peer->faces, MPI_INT64_T, peer->rank, 0, comm,
                  &shared->requests[2 * p + 1]);
    }
    MPI_Waitall(2 * layout->peer_count, shared->requests, MPI_STATUSES_IGNORE);
}

static void link_sends(aledg_layout *layout, const aledg_peer *peer, const aledg_global *due)
{
    for (int slot = 0; slot < peer->slots; slot++) {
        const int left = peer->faces - slot * layout->lanes;
        const int count = left < layout->lanes ? left : layout->lanes;
        source sources[ALEDG_WORDS] = {0};
        for (int lane = 0; lane < count; lane++) {
            const aledg_global name = due[(peer->first_slot + slot) * layout->lanes + lane];
            sources[lane] = local_source(layout, layout->domain->local[name / layout->faces],
                                         (int)(name % layout->faces), 0);
        }
        add_links(layout, layout->batches * layout->faces + peer->first_slot + slot, sources,
                  count);
    }
}

static void find_rim(aledg_layout *layout)
{
    for (int batch = 0; batch < layout->batches; batch++) layout->boundary_index[batch] = -1;
    for (aledg_local cell = 0; cell < layout->domain->cells; cell++)
        for (int face = 0; face < layout->faces; face++) {
            int32_t *index = &layout->boundary_index[cell / layout->lanes];
            if (*index < 0 && aledg_domain_face(layout->domain, cell, face)->neighbour < 0)
                *index = layout->boundary_batches++;
        }
}

static int agree_on_memory(const aledg_domain *domain, const aledg_pool *pool,
                           const aledg_pool *scratch, aledg_error *error)
{
    return aledg_agree(domain->comm,
                       aledg_pool_check(pool, error) || aledg_pool_check(scratch, error), error);
}

static int plan(aledg_layout *layout, aledg_pool *pool, aledg_pool *scratch, aledg_error *error)
{
    const aledg_domain *domain = layout->domain;
    shared_faces shared = {.peer_of_rank = aledg_pool_get(scratch, domain->ranks, sizeof(int))};
    layout->peers = aledg_pool_get(pool, domain->ranks, sizeof *layout->peers);
    if (agree_on_memory(domain, pool, scratch, error)) return -1;
    find_peers(layout, shared.peer_of_rank);

    const size_t targets = (size_t)layout->batches * layout->faces + layout->remote_slots;
    const size_t remote_lanes = (size_t)layout->remote_slots * layout->lanes;
    layout->links = aledg_pool_get(pool, targets * layout->lanes, sizeof *layout->links);
    layout->first_link = aledg_pool_get(pool, targets + 1, sizeof *layout->first_link);
    layout->boundary_index = aledg_pool_get(pool, layout->batches, sizeof *layout->boundary_index);
    shared.filled = aledg_pool_get(scratch, layout->peer_count, sizeof *shared.filled);
    shared.wanted = aledg_pool_get(scratch, remote_lanes, sizeof *shared.wanted);
    shared.due = aledg_pool_get(scratch, remote_lanes, sizeof *shared.due);
    shared.requests = aledg_pool_get(scratch, 2 * layout->peer_count, sizeof(MPI_Request));
    if (agree_on_memory(domain, pool, scratch, error)) return -1;

    link_faces(layout, &shared);
    trade_wishes(layout, &shared);
    for (int p = 0; p < layout->peer_count; p++) link_sends(layout, &layout->peers[p], shared.due);
    find_rim(layout);
    return aledg_agree(domain->comm, aledg_schedule(layout, pool, scratch, error), error);
}

int aledg_layout_init(aledg_layout *layout, const aledg_domain *domain, aledg_precision precision,
                      aledg_pool *pool, aledg_error *error)
{
    const int lanes = precision == ALEDG_SINGLE ? ALEDG_WORDS : ALEDG_LANES;
    *layout = (aledg_layout){.domain = domain,
                             .precision = precision,
                             .dimension = domain->mesh->dimension,
                             .faces = 2 * domain->mesh->dimension,
                             .lanes = lanes,
                             .batches = (domain->cells + lanes - 1) / lanes};
    aledg_pool scratch = {0};
    const int status = plan(layout, pool, &scratch, error);
    aledg_pool_free(&scratch);
    return status;
}

aledg_doubles aledg_layout_in_use(const aledg_layout *layout, int batch)
{
    aledg_doubles mask = aledg_splat(1);
    for (int lane = layout->domain->cells - batch * ALEDG_LANES; lane < ALEDG_LANES; lane++)
        mask[lane] = 0;
    return mask;
}
