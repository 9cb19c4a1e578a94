/* Formulas sampled at the points of a rule in every cell. All calls are local. */
#ifndef ALEDG_GRID_CLOUD_H
#define ALEDG_GRID_CLOUD_H

#include "base/sampler.h"
#include "grid/placement.h"

typedef struct {
    const aledg_placement *placement;
    aledg_resampler to;
    int components;
    aledg_sampler *samplers[3];
    aledg_doubles *moved[3]; /* [batch][point], where a formula needs it */
    aledg_doubles *values;   /* [batch][point], of one component */
} aledg_cloud;

/* A cloud of all zeros may be freed too. */
int aledg_cloud_init(aledg_cloud *cloud, const aledg_placement *placement, const aledg_rule *rule,
                     int components, const aledg_formula *const *formulas, aledg_pool *pool,
                     aledg_error *error);
void aledg_cloud_free(aledg_cloud *cloud);

/* Evaluates the formulas on the mesh at `position`, and interpolates them into a field by the
 * square matrix. Spare lanes repeat the last cell. */
int aledg_cloud_sample(aledg_cloud *cloud, double time, const aledg_doubles *position,
                       const aledg_matrix *interpolation, aledg_doubles *out, aledg_error *error);

#endif
