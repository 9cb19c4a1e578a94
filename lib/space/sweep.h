/* The loop of every operator with face terms: over batches, with the neighbours' traces at hand.
 * Only traces travel between ranks, while the inner batches are at work. */
#ifndef ALEDG_SPACE_SWEEP_H
#define ALEDG_SPACE_SWEEP_H

#include "space/layout.h"

/* Buffers for traces of size^(d-1) points per face. */
typedef struct {
    const aledg_layout *layout;
    int most_fields;
    int points;      /* of a face */
    int16_t *order;  /* [orientation][point]: the neighbour's index of the point */
    int32_t *negate; /* [orientation][point]: the sign bit where a float changes sign; or NULL */
    aledg_words *stores, *sent, *received, *outside;
    MPI_Request *requests;
} aledg_exchange;

/* Traces are [field][face][point]. `trace` is called once for each batch, before its `visit` and
 * those of its neighbours; so `visit` may overwrite the batch's input. `outside` holds the
 * neighbours' traces in this batch's orientation, and may be overwritten too. */
typedef struct {
    int fields;
    void (*trace)(void *context, int batch, void *inside);
    void (*visit)(void *context, int batch, const void *inside, void *outside);
} aledg_sweep_plan;

/* The caller checks the pool. */
void aledg_exchange_init(aledg_exchange *exchange, const aledg_layout *layout, int size,
                         int most_fields, aledg_pool *pool);

/* For traces in floats that are the coefficients of modes along the face, in place of values: the
 * first (size + 1) / 2 along each axis even, the rest odd. The caller checks the pool. */
void aledg_exchange_use_modes(aledg_exchange *exchange, int size, aledg_pool *pool);

/* Collective. Each field is a scalar; turns.h has the sweep for vectors. */
void aledg_sweep(const aledg_exchange *exchange, const aledg_sweep_plan *plan, void *context);

/* Collective. For an exchange of size 1: across[batch][face] gets the neighbour's of own[batch]. */
void aledg_share_cell_values(const aledg_exchange *exchange, const aledg_doubles *own,
                             aledg_doubles *across);

#endif
