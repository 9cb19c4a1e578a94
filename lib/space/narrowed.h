/* A geometry in single precision, for the corrections of a solve. Its unit of length is the mean
 * width of a cell at first, so that its numbers lie within the range of floats in any units. */
#ifndef ALEDG_SPACE_NARROWED_H
#define ALEDG_SPACE_NARROWED_H

#include "space/geometry.h"

typedef struct {
    const aledg_geometry *wide;
    aledg_space space;
    double length, volume; /* the units */

    /* As in aledg_geometry */
    aledg_floats *mass, *inverse_mass, *cofactor, *normal, *boundary;
    aledg_diffusion diffusion;

    /* The parts that have been asked for, and those that are here for a revision of the wide one */
    unsigned wanted, present;
    int64_t revision;
} aledg_narrowed;

/* Room that is never filled takes no memory. The caller checks the pool. */
void aledg_narrowed_init(aledg_narrowed *narrowed, const aledg_geometry *wide,
                         const aledg_layout *floats, aledg_pool *pool);

/* Brings the masses up to date, and the parts ALEDG_TRANSPORT or ALEDG_DIFFUSION. */
void aledg_narrowed_update(aledg_narrowed *narrowed, unsigned parts);

/* An observer for the wide geometry. It makes the next update nearly free. */
void aledg_narrowed_observe(void *self, int batch);

/* out = factor in, for values[boundary batch][size]. */
void aledg_narrow_boundary(const aledg_narrowed *narrowed, int size, double factor,
                           const aledg_doubles *in, aledg_floats *out);

#endif
