#include "base/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };

struct aledg_pool_block {
    struct aledg_pool_block *next;
};

void *aledg_pool_get(aledg_pool *pool, size_t count, size_t size)
{
    const size_t overhead = sizeof(struct aledg_pool_block) + ALIGNMENT;
    const int overflows = size > 0 && count > (SIZE_MAX / 2) / size;
    /* calloc leaves large blocks untouched, so room that a run never uses costs no memory. */
    struct aledg_pool_block *block = overflows ? NULL : calloc(1, count * size + overhead);
    if (!block) {
        if (pool->refused == 0) pool->refused = (double)count * (double)size + (double)overhead;
        return NULL;
    }
    block->next = pool->blocks;
    pool->blocks = block;
    char *start = (char *)(block + 1);
    return start + (ALIGNMENT - (uintptr_t)start % ALIGNMENT) % ALIGNMENT;
}

char *aledg_pool_string(aledg_pool *pool, const char *text)
{
    const size_t size = strlen(text) + 1;
    char *copy = aledg_pool_get(pool, size, 1);
    return copy ? memcpy(copy, text, size) : NULL;
}

void aledg_pool_explain(const aledg_pool *pool, aledg_error *error)
{
    aledg_error_set(error, "out of memory: could not get %.3g MB more", pool->refused / 1e6);
}

void aledg_pool_free(aledg_pool *pool)
{
    while (pool->blocks) {
        struct aledg_pool_block *next = pool->blocks->next;
        free(pool->blocks);
        pool->blocks = next;
    }
    pool->refused = 0;
}
