/* Following a layout's links, for a sweep. */
#ifndef ALEDG_SPACE_GATHER_H
#define ALEDG_SPACE_GATHER_H

#include "space/sweep.h"

/* A batch's traces, as [field][face][point]. */
static inline aledg_words *aledg_store(const aledg_exchange *exchange, int fields, int store)
{
    return exchange->stores + (size_t)store * fields * exchange->layout->faces * exchange->points;
}

/* Collects the traces for one target, with `stride` registers between its fields. */
void aledg_gather(const aledg_exchange *exchange, int fields, int target, aledg_words *out,
                  int stride);

#endif
