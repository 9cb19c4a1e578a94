/* A geometry in single precision, for the corrections of a solve. Its unit of length is the mean
 * width of a cell, so that its numbers lie within the range of floats in any units. */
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

    int64_t revision; /* of the wide geometry, */
    unsigned parts;   /* and those of its parts that are here */
} aledg_narrowed;

/* Room that is never filled takes no memory. The caller checks the pool. */
void aledg_narrowed_init(aledg_narrowed *narrowed, const aledg_geometry *wide,
                         const aledg_layout *floats, aledg_pool *pool);

/* Brings the masses up to date, and the parts ALEDG_TRANSPORT or ALEDG_DIFFUSION. */
void aledg_narrowed_update(aledg_narrowed *narrowed, unsigned parts);

/* out = factor in, for values[boundary batch][size]. */
void aledg_narrow_boundary(const aledg_narrowed *narrowed, int size, double factor,
                           const aledg_doubles *in, aledg_floats *out);

#endif
