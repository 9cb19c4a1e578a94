/* Formulas sampled at the points of a rule in every cell. Calls are local unless marked. */
#ifndef ALEDG_GRID_CLOUD_H
#define ALEDG_GRID_CLOUD_H

#include "base/sampler.h"
#include "grid/placement.h"

/* The values that formulas get for u, v, w and the scalars, each as [batch][point] at the Gauss
 * points. A velocity that no formula uses is NULL. */
typedef struct {
    aledg_doubles *velocity[3];
    aledg_doubles **scalars;
} aledg_unknowns;

enum { ALEDG_USES_UNKNOWNS = ALEDG_USES_VELOCITY | ALEDG_USES_SLOTS };

typedef struct {
    const aledg_placement *placement;
    aledg_resampler to;
    int components;
    aledg_sampler *samplers[3];
    aledg_doubles *moved[3]; /* [batch][point], where a formula needs it */
    aledg_doubles *values;   /* [batch][point], of one component */
    aledg_doubles *spare[2]; /* as much again, where a formula uses an unknown */
} aledg_cloud;

/* Formulas may use the unknowns only at the Gauss points; otherwise those may be NULL. A cloud of
 * all zeros may be freed too. */
int aledg_cloud_init(aledg_cloud *cloud, const aledg_placement *placement, const aledg_rule *rule,
                     int components, const aledg_formula *const *formulas,
                     const aledg_unknowns *unknowns, aledg_pool *pool, aledg_error *error);
void aledg_cloud_free(aledg_cloud *cloud);

/* Evaluates the formulas on the mesh at `position`, and interpolates them into a field by the
 * square matrix; a lone formula may do without one. Spare lanes repeat the last cell. */
int aledg_cloud_sample(aledg_cloud *cloud, double time, const aledg_doubles *position,
                       const aledg_matrix *interpolation, aledg_doubles *out, aledg_error *error);

/* Collective. The steepest slope of a component in one of the unknowns, which it leaves as it is.
 * It follows a sample at that time. */
double aledg_cloud_slope(const aledg_cloud *cloud, int component, double time,
                         aledg_doubles *unknown);

#endif
