#define _DEFAULT_SOURCE /* for madvise */
#include "base/pool.h"

#include "base/require.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, HUGE_PAGE = 2 << 20, CHUNK = 16 * HUGE_PAGE };

/* The address sanitizer sees the ends of separate allocations only. */
#if defined(__SANITIZE_ADDRESS__)
#define SANITIZED 1
#elif defined(__has_feature)
#define SANITIZED __has_feature(address_sanitizer)
#else
#define SANITIZED 0
#endif

/* A debug build puts a guard behind each allocation, and looks at it when the pool is freed. So no
 * kernel overruns its scratch unseen. */
#if defined(ALEDG_DEBUG) && !SANITIZED
enum { GUARD = 256 };
#else
enum { GUARD = 0 };
#endif
enum { GUARD_BYTE = 0xFF }; /* which reads as NaN */

struct aledg_pool_block {
    struct aledg_pool_block *next;
    unsigned char *start, *guard;
};

/* calloc leaves large blocks untouched, so room that a run never uses costs no memory. */
static char *new_block(aledg_pool *pool, size_t bytes, size_t alignment)
{
    struct aledg_pool_block *block = calloc(1, sizeof *block + alignment + bytes + GUARD);
    if (!block) return NULL;
    block->next = pool->blocks;
    pool->blocks = block;
    char *start = (char *)(block + 1);
    start += (alignment - (uintptr_t)start % alignment) % alignment;
    block->start = (unsigned char *)start;
    block->guard = block->start + bytes;
    for (int i = 0; i < GUARD; i++) block->guard[i] = GUARD_BYTE;
    return start;
}

static bool was_overrun(const struct aledg_pool_block *block)
{
    for (int i = 0; i < GUARD; i++)
        if (block->guard[i] != GUARD_BYTE) return true;
    return false;
}

static char *new_huge_block(aledg_pool *pool, size_t bytes)
{
    char *start = new_block(pool, bytes, HUGE_PAGE);
#ifdef MADV_HUGEPAGE
    if (start) (void)madvise(start, bytes, MADV_HUGEPAGE);
#endif
    return start;
}

static char *cut_from_chunk(aledg_pool *pool, size_t bytes)
{
    /* The gap keeps arrays whose size is a power of two out of each other's cache sets. */
    bytes = (bytes / ALIGNMENT + 5) * ALIGNMENT;
    if (bytes > pool->spare_size) {
        const size_t size = bytes > CHUNK / 4 ? bytes + CHUNK / 4 : CHUNK;
        char *chunk = new_huge_block(pool, size);
        if (!chunk) return NULL;
        pool->spare = chunk;
        pool->spare_size = size;
    }
    pool->spare += bytes;
    pool->spare_size -= bytes;
    return pool->spare - bytes;
}

bool aledg_pools_watch_ends(void)
{
    return SANITIZED || GUARD > 0;
}

void aledg_pool_spoil(const aledg_pool *pool)
{
    if (!aledg_pools_watch_ends()) return;
    for (const struct aledg_pool_block *block = pool->blocks; block; block = block->next)
        memset(block->start, GUARD_BYTE, block->guard - block->start);
}

static void *get(aledg_pool *pool, size_t count, size_t size, bool in_huge_pages)
{
    char *start = NULL;
    if (size == 0 || count <= (SIZE_MAX / 2) / size)
        start = in_huge_pages && !aledg_pools_watch_ends()
                    ? cut_from_chunk(pool, count * size)
                    : new_block(pool, count * size, ALIGNMENT);
    if (!start && pool->refused == 0) pool->refused = (double)count * (double)size + ALIGNMENT;
    return start;
}

void *aledg_pool_get(aledg_pool *pool, size_t count, size_t size)
{
    return get(pool, count, size, pool->for_fields);
}

void *aledg_pool_get_sparse(aledg_pool *pool, size_t count, size_t size)
{
    return get(pool, count, size, false);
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
        aledg_require(!was_overrun(pool->blocks));
        free(pool->blocks);
        pool->blocks = next;
    }
    *pool = (aledg_pool){0};
}
