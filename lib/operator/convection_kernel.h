/* The convective term of one batch, for a file that has defined `real` and `lanes`. */
#ifndef ALEDG_OPERATOR_CONVECTION_KERNEL_H
#define ALEDG_OPERATOR_CONVECTION_KERNEL_H

#include "operator/convection_stages.h"
#include "space/field.h"
#include "space/vector_kernels.h"

typedef struct {
    const aledg_convection *self;
    int count; /* of velocities */
    const double *factors;
    const lanes *position, *grid, *velocities[3];
    const lanes *sign, *open; /* [face]; the second may be NULL, as may `grid` and `given` */
    const lanes *given;
} batch_fields;

/* Fields on one slab, each [component][point]. */
typedef struct {
    lanes *cofactor; /* [j][i], times the weight; first the Jacobian */
    lanes *grid, *value, *gradient, *result;
} slab_fields;

ALEDG_KERNEL void take_cofactors(int d, int points, const double *weight, lanes *jacobian)
{
    for (int q = 0; q < points; q++) {
        lanes cofactor[3][3];
        ALEDG_FOR_AXES (j, d) cofactor_row(d, jacobian + q, points, j, cofactor[j]);
        ALEDG_FOR_AXES (j, d)
            ALEDG_FOR_AXES (i, d)
                jacobian[(j * d + i) * points + q] = (real)weight[q] * cofactor[j][i];
    }
}

ALEDG_KERNEL void transport_at(int d, const slab_fields *f, int points, int q, lanes *along)
{
    lanes relative[3];
    ALEDG_FOR_AXES (i, d) relative[i] = f->value[i * points + q] - f->grid[i * points + q];
    ALEDG_FOR_AXES (j, d) along[j] = inner(d, relative, f->cofactor + j * d * points + q, points);
}

ALEDG_KERNEL void add_transport(int d, slab_fields f, int points, real factor, bool first)
{
    for (int q = 0; q < points; q++) {
        lanes along[3];
        transport_at(d, &f, points, q, along);
        ALEDG_FOR_AXES (c, d) {
            const lanes term = factor * inner(d, along, f.gradient + c * d * points + q, points);
            f.result[c * points + q] = first ? term : f.result[c * points + q] + term;
        }
    }
}

/* Leaves the fields of the last velocity in the work array. */
ALEDG_KERNEL slab_fields slab_terms(int d, const batch_fields *in, aledg_slab slab)
{
    const aledg_convection *self = in->self;
    const int points = slab.points;
    slab_fields f = {.cofactor = self->work};
    f.gradient = f.cofactor + d * d * points;
    f.grid = f.gradient + d * d * points;
    f.value = f.grid + d * points;
    f.result = f.value + d * points;
    aledg_to_slab(self, ALEDG_PLANES_POSITION, slab, NULL, f.cofactor);
    take_cofactors(d, points, self->fine.weight + slab.first_point, f.cofactor);
    if (in->grid)
        aledg_to_slab(self, ALEDG_PLANES_GRID, slab, f.grid, NULL);
    else
        aledg_zero(d * points, f.grid);
    for (int level = 0; level < in->count; level++) {
        aledg_to_slab(self, ALEDG_PLANES_VELOCITY + level, slab, f.value, f.gradient);
        add_transport(d, f, points, (real)in->factors[level], level == 0);
    }
    aledg_from_slab(self, slab, f.result);
    return f;
}

ALEDG_KERNEL void start_planes(const batch_fields *in)
{
    aledg_to_planes(in->self, ALEDG_PLANES_POSITION, in->position, true);
    if (in->grid) aledg_to_planes(in->self, ALEDG_PLANES_GRID, in->grid, false);
    for (int level = 0; level < in->count; level++)
        aledg_to_planes(in->self, ALEDG_PLANES_VELOCITY + level, in->velocities[level], true);
}

/* Fields on the fine points of the faces. */
typedef struct {
    lanes *normal;             /* [point][d + 1]: dA n, then dA u_G . n */
    lanes *mean, *jump, *flux; /* [component][point] */
} face_fields;

ALEDG_KERNEL face_fields measure_faces(int d, const batch_fields *in)
{
    const aledg_space *space = in->self->space;
    const aledg_resampler *fine = &in->self->fine;
    const int points = fine->surface_points;
    lanes *normal = in->self->work, *grid = normal + (d + 1) * points,
          *tangents = grid + d * points;
    const face_fields f = {normal, grid, tangents, tangents + d * points};
    for (int i = 0; i < d; i++) {
        aledg_trace(space, in->position + i * space->points, space->scratch, NULL);
        aledg_resample_layer_slopes(fine, 2 * d, space->scratch, NULL, tangents + i * d * points);
        if (in->grid)
            aledg_resample_faces(fine, in->grid + i * space->points, grid + i * points, NULL);
    }
    for (int face = 0, at = 0; face < 2 * d; face++)
        for (int q = 0; q < fine->face_points; q++, at++, normal += d + 1) {
            lanes across[3]; /* The last row of cofactors needs the tangents only. */
            cofactor_row(d, tangents + at, points, d - 1, across);
            const real weight = (real)(aledg_outward(d, face) * fine->face_weight[q]);
            ALEDG_FOR_AXES (i, d) normal[i] = across[i] *= weight;
            normal[d] = in->grid ? inner(d, across, grid + at, points) : (lanes){0};
        }
    return f;
}

static void mirror_component(const batch_fields *in, const lanes *inside, const lanes *outside,
                             lanes *mean, lanes *jump)
{
    const int faces = in->self->space->layout->faces, points = in->self->space->face_points;
    for (int face = 0; face < faces; face++) {
        const lanes sign = in->sign[face];
        const lanes seen = in->open ? sign - (real)in->self->damping * in->open[face] : sign;
        for (int q = face * points; q < (face + 1) * points; q++) {
            mean[q] = (inside[q] + sign * outside[q]) / 2;
            jump[q] = inside[q] - seen * outside[q];
        }
    }
}

static void mean_and_jump(const batch_fields *in, const lanes *inside, const lanes *outside,
                          lanes *mean, lanes *jump)
{
    const aledg_space *space = in->self->space;
    const aledg_resampler *fine = &in->self->fine;
    const int d = space->dimension, coarse = space->surface_points, points = fine->surface_points;
    lanes *coarse_mean = space->scratch, *coarse_jump = coarse_mean + coarse;
    for (int c = 0; c < d; c++) {
        mirror_component(in, inside + c * coarse, outside + c * coarse, coarse_mean, coarse_jump);
        if (mean) aledg_resample_layers(fine, 2 * d, coarse_mean, mean + c * points);
        aledg_resample_layers(fine, 2 * d, coarse_jump, jump + c * points);
    }
    for (int at = 0; in->given && at < d * points; at++) {
        if (mean) mean[at] += in->given[at];
        jump[at] -= 2 * in->given[at];
    }
}

ALEDG_KERNEL lanes inflow_at(int d, const face_fields *f, int points, int q)
{
    const lanes *normal = f->normal + q * (d + 1);
    return normal[d] - inner(d, normal, f->mean + q, points);
}

ALEDG_KERNEL void add_upwind_flux(int d, face_fields f, int points, real factor, bool first)
{
    for (int q = 0; q < points; q++) {
        const lanes inflow = factor * positive_part(inflow_at(d, &f, points, q));
        ALEDG_FOR_AXES (c, d) {
            const lanes term = inflow * f.jump[c * points + q];
            f.flux[c * points + q] = first ? term : f.flux[c * points + q] + term;
        }
    }
}

#endif
