/* A rank's cells in batches, and the plan by which each batch finds the traces of its neighbours.
 *
 * Cell c is lane c % lanes of batch c / lanes. Spare lanes of the last batch hold the geometry of
 * the last cell, have no neighbours, and are zero in every field.
 *
 * A slot holds the traces on one face of a batch, one cell per lane. The neighbours across that
 * face lie in a few other slots (two on a structured mesh), and a link picks the lanes that one of
 * them supplies. One permutation of registers serves all. Where there is no neighbour, a lane gets
 * its own trace. Traces from other ranks arrive as further slots. */
#ifndef ALEDG_SPACE_LAYOUT_H
#define ALEDG_SPACE_LAYOUT_H

#include "space/domain.h"
#include "space/lanes.h"

typedef struct {
    /* In a target's first link: for each word of the result, its place in the slot that supplies
     * it. In the others: -1 in the words of the result that this slot supplies. */
    aledg_words pick;
    int32_t slot;
    int32_t orientation;
    /* Of the second of two links that supply from different places, and are not turned: its -1 mark
     * those places instead. The slots are then merged first, and permuted once. */
    bool merges_early;
} aledg_link;

typedef struct {
    int rank;
    int faces;             /* shared with it */
    int first_slot, slots; /* among those sent, and among those received */
} aledg_peer;

typedef struct {
    const aledg_domain *domain;
    aledg_precision precision;
    int dimension, faces; /* of a cell */
    int lanes, batches;

    /* Links of target t are first_link[t] up to first_link[t + 1], at least two. The targets are
     * each batch's faces, then the slots to send. */
    aledg_link *links;
    int32_t *first_link;
    int peer_count, remote_slots;
    aledg_peer *peers;

    /* A sweep traces a batch just before it is first needed, and reuses its store after the last
     * need, so that traces stay in cache. It visits batches that need other ranks last. */
    int32_t *visits, *traces; /* [turn]: batches in the order of their visits, and their traces */
    int32_t *traced;          /* [turn]: how many traces that visit needs */
    int32_t *store;           /* [batch]: its slots start at store * faces */
    int stores, traced_to_send, inner_visits;
    /* Sweeps take turns, so all exchanges that fit into this room keep their stores there. */
    aledg_words *shared_stores;
    size_t shared_registers;

    int boundary_batches;    /* those with a face on the boundary */
    int32_t *boundary_index; /* [batch]: its index among them, or -1 */
} aledg_layout;

/* Collective. */
int aledg_layout_init(aledg_layout *layout, const aledg_domain *domain, aledg_precision precision,
                      aledg_pool *pool, aledg_error *error);

/* 1 in the lanes of a batch of doubles that hold a cell, 0 in the spare ones. */
aledg_doubles aledg_layout_in_use(const aledg_layout *layout, int batch);

/* Zeroed room for `registers` per batch. */
static inline void *aledg_layout_allocate(const aledg_layout *layout, size_t registers,
                                          aledg_pool *pool)
{
    return aledg_pool_get(pool, layout->batches * registers, ALEDG_REGISTER_BYTES);
}

#endif
