/* The divergence within the cells of a batch, the flux through their faces, and the transpose of
 * both: all that the pressure's coupling and the penalty do with a velocity. */
#ifndef ALEDG_OPERATOR_DIVERGENCE_H
#define ALEDG_OPERATOR_DIVERGENCE_H

#include "space/space.h"

/* The arrays are as in aledg_geometry. They and all fields have the space's precision. */
typedef struct {
    const aledg_space *space;
    const void *cofactor, *normal;
} aledg_metric_terms;

typedef struct {
    /* flux[face][point] = dA u . n, which is all that these operators need of a neighbour */
    void (*normal_flux)(const aledg_metric_terms *terms, int batch, const void *velocity,
                        void *flux);
    /* out[point] = w det J div u */
    void (*divergence)(const aledg_metric_terms *terms, int batch, const void *velocity, void *out);
    /* out += (div v, in_cell) + (v . n, on_faces) */
    void (*test)(const aledg_metric_terms *terms, int batch, const void *in_cell,
                 const void *on_faces, void *out);
} aledg_divergence_kernels;

extern const aledg_divergence_kernels aledg_divergence_double, aledg_divergence_single;

#endif
