/* Global numbers for the Gauss-Lobatto nodes of continuous functions. */
#ifndef ALEDG_SPACE_NUMBERING_H
#define ALEDG_SPACE_NUMBERING_H

#include "space/layout.h"

typedef struct {
    int size, nodes;             /* per direction, and per cell */
    int64_t *number;             /* [local cell][node]; -1 for a fixed node */
    int64_t first, owned, total; /* this rank owns the numbers from `first` on */
} aledg_numbering;

/* Collective. Nodes that meet across faces, periodic ones too, share a number. Those on a face
 * whose sign[batch][face] is negative are fixed. */
int aledg_numbering_init(aledg_numbering *numbering, const aledg_layout *layout, int degree,
                         const aledg_doubles *sign, aledg_pool *pool, aledg_error *error);

#endif
