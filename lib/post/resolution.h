/* How well the mesh resolves a flow: for each cell, an estimate of the error of its velocity, or of
 * its worst scalar, as a share of that field's variation over the whole mesh.
 *
 * The highest Legendre modes m of a cell are an order larger than its error, and do not vanish for
 * a flow that the polynomials hold exactly. The jumps j to its neighbours have the right order, but
 * are too small in a wall's layer, and blame both sides of a face. The estimate (m j^2)^(1/3) is
 * within a factor of 4 of the true error on the flows of aledg-plot(1).
 *
 * A field passes cell by cell, as digests, so that nobody needs to hold it. */
#ifndef ALEDG_POST_RESOLUTION_H
#define ALEDG_POST_RESOLUTION_H

#include "state/registry.h"

typedef struct {
    const aledg_mesh *mesh;
    const aledg_registry *contents;
    double viscosity;
    double *former; /* [field]: how much it has varied at other times, or 0; for the user to set */

    /* The result; NULL where cells are only digested */
    double *value; /* [cell] */
    int *culprit;  /* [cell]: the field that has this value */

    double *to_modes, *modes, *work;
    float *kept;                          /* [cell]: m, then [component][corner] less the origin */
    double origin[3], lower[3], upper[3]; /* of each component of the passing field */
} aledg_resolution;

/* Check the pool afterwards. */
aledg_resolution aledg_resolution_of(const aledg_mesh *mesh, const aledg_registry *contents,
                                     double viscosity, bool has_result, aledg_pool *pool);

enum { ALEDG_MAX_DIGEST = 1 + 3 * (2 + 8) };
int aledg_digest_size(const aledg_resolution *resolution, int field);

/* From a cell's values at the Gauss-Lobatto nodes. */
void aledg_digest_cell(const aledg_resolution *resolution, int field, const double *values,
                       double *digest);

/* Cell 0 comes first. */
void aledg_keep_digest(aledg_resolution *resolution, int field, aledg_global cell,
                       const double *digest);

/* Has the digests of all cells kept where the result is. */
typedef int aledg_digest_source(void *context, int field, aledg_error *error);

int aledg_measure_resolution(aledg_resolution *resolution, aledg_digest_source *source,
                             void *context, aledg_error *error);

#endif
