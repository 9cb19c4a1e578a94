/* The share that one batch of doubles has in an array of either precision: whole registers of
 * doubles, or one half of each register of floats. */
#ifndef ALEDG_SPACE_SHARE_H
#define ALEDG_SPACE_SHARE_H

#include "space/layout.h"

typedef float aledg_half_floats __attribute__((vector_size(ALEDG_REGISTER_BYTES / 2), may_alias));

typedef struct {
    void *first;
    bool in_halves;
} aledg_share;

/* The batch of a layout that holds the cells of a batch of doubles. */
static inline int aledg_holding_batch(const aledg_layout *layout, int batch)
{
    return layout->precision == ALEDG_SINGLE ? batch / 2 : batch;
}

static inline aledg_share aledg_share_from(const aledg_layout *layout, int batch, void *array,
                                           size_t first)
{
    if (layout->precision == ALEDG_DOUBLE)
        return (aledg_share){(aledg_doubles *)array + first, false};
    return (aledg_share){(aledg_half_floats *)array + 2 * first + batch % 2, true};
}

/* In an array of `size` registers per batch of the layout, or per batch on its boundary. */
static inline aledg_share aledg_share_of(const aledg_layout *layout, int batch, void *array,
                                         size_t size)
{
    return aledg_share_from(layout, batch, array, aledg_holding_batch(layout, batch) * size);
}

static inline aledg_share aledg_boundary_share_of(const aledg_layout *layout, int batch,
                                                  void *array, size_t size)
{
    return aledg_share_from(layout, batch, array,
                            layout->boundary_index[aledg_holding_batch(layout, batch)] * size);
}

ALEDG_KERNEL void aledg_share_set(aledg_share share, size_t index, aledg_doubles value)
{
    if (share.in_halves)
        ((aledg_half_floats *)share.first)[2 * index] =
            __builtin_convertvector(value, aledg_half_floats);
    else
        ((aledg_doubles *)share.first)[index] = value;
}

ALEDG_KERNEL void aledg_share_copy(aledg_share from, size_t source, aledg_share to, size_t target)
{
    if (to.in_halves)
        ((aledg_half_floats *)to.first)[2 * target] = ((aledg_half_floats *)from.first)[2 * source];
    else
        ((aledg_doubles *)to.first)[target] = ((aledg_doubles *)from.first)[source];
}

ALEDG_KERNEL aledg_doubles aledg_share_get(aledg_share share, size_t index)
{
    return share.in_halves ? __builtin_convertvector(((aledg_half_floats *)share.first)[2 * index],
                                                     aledg_doubles)
                           : ((aledg_doubles *)share.first)[index];
}

#endif
