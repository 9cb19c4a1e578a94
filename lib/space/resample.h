/* Values and derivatives of a space's polynomials at the points of another rule. */
#ifndef ALEDG_SPACE_RESAMPLE_H
#define ALEDG_SPACE_RESAMPLE_H

#include "space/space.h"

typedef struct {
    const aledg_space *space; /* whose precision all values have */
    aledg_rule rule;
    bool own; /* the rule is the space's */
    int points, face_points, surface_points;
    aledg_transfer transfer;
    aledg_matrix slope;
    double *weight, *face_weight; /* of the tensor-product rule */
    aledg_words *work, *layers;
} aledg_resampler;

/* The caller checks the pool. */
void aledg_resampler_init(aledg_resampler *to, const aledg_space *space, const aledg_rule *rule,
                          aledg_pool *pool);

/* One component in the cell; the gradient is [axis][point]. */
void aledg_resample(const aledg_resampler *to, const void *in, void *value);
void aledg_resample_gradient(const aledg_resampler *to, const void *in, void *gradient);

/* One component on all faces, as aledg_trace gives it. The gradient may be NULL. */
void aledg_resample_faces(const aledg_resampler *to, const void *in, void *value, void *gradient);

/* A layer is a face, or a plane of points across the last axis. From the values on consecutive
 * layers this gives those at the rule's points, or the transpose. */
void aledg_resample_layers(const aledg_resampler *to, int layers, const void *in, void *value);
void aledg_resample_layers_back(const aledg_resampler *to, int layers, const void *value,
                                void *out);

/* The same with the derivatives along the layers, as [axis][layer][point]. `value` may be NULL. */
void aledg_resample_layer_slopes(const aledg_resampler *to, int layers, const void *in, void *value,
                                 void *slopes);

#endif
