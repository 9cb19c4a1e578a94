/* A pool owns allocations that die together. A failure sticks, so that a run of allocations needs
 * one check at its end. A pool of all zeros is empty. */
#ifndef ALEDG_BASE_POOL_H
#define ALEDG_BASE_POOL_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    struct aledg_pool_block *blocks;
    /* A pool of fields cuts them from huge pages where the system has those. A step walks through
     * dozens of arrays at once, and would otherwise wait on the translation of addresses. */
    bool for_fields;
    char *spare;
    size_t spare_size;
    double refused; /* bytes of the first request that failed */
} aledg_pool;

/* Zeroed room for count items, aligned to 64 bytes; NULL only on failure, even for no items. */
void *aledg_pool_get(aledg_pool *pool, size_t count, size_t size);

/* The same in small pages, for room of which a run may write little or nothing. */
void *aledg_pool_get_sparse(aledg_pool *pool, size_t count, size_t size);

/* A pool that hands out this room first, for arrays that are never in use together with its
 * owner's. What they hold is then undefined. */
static inline aledg_pool aledg_pool_within(void *room, size_t bytes)
{
    return (aledg_pool){.for_fields = true, .spare = room, .spare_size = bytes};
}

/* Whether this build notices an overrun of an allocation. No two then share any room. */
bool aledg_pools_watch_ends(void);

/* In such a build, fills all that the pool has given with NaN, as a sharer of the room might. */
void aledg_pool_spoil(const aledg_pool *pool);

/* A copy of the string; NULL on failure. */
char *aledg_pool_string(aledg_pool *pool, const char *text);

/* Says why a request failed. */
void aledg_pool_explain(const aledg_pool *pool, aledg_error *error);

/* Fails if any request has. */
static inline int aledg_pool_check(const aledg_pool *pool, aledg_error *error)
{
    if (pool->refused == 0) return 0;
    aledg_pool_explain(pool, error);
    return -1;
}

/* Frees everything and leaves the pool empty. */
void aledg_pool_free(aledg_pool *pool);

#endif
