/* The terms that a varying viscosity gives. */
#include "flow/stages.h"

#include "space/field.h"
#include "space/jacobian.h"

aledg_stress aledg_stress_operator(const aledg_flow *flow, double mass_factor, bool is_whole)
{
    const aledg_viscosity *self = &flow->viscosity;
    return (aledg_stress){.geometry = &flow->grid->geometry,
                          .mirrors = &flow->grid->conditions.mirrors,
                          .viscosity = self->values,
                          .penalty = self->penalty,
                          .work = self->work,
                          .mass_factor = mass_factor,
                          .damping = self->damping,
                          .tangent = self->is_linearized ? self->tangent : NULL,
                          .value = flow->boundary.at_velocity.velocity,
                          .flux = self->gives_slope ? flow->boundary.at_velocity.traction : NULL,
                          .gives_slope = self->gives_slope,
                          .is_whole = is_whole};
}

ALEDG_KERNEL void weigh_cell(int d, const aledg_flow *flow, int batch)
{
    const aledg_viscosity *self = &flow->viscosity;
    const size_t points = flow->grid->space.points, entries = aledg_metric_entries(d);
    const aledg_doubles *from = flow->grid->geometry.diffusion.metric;
    aledg_doubles *to = self->weighted.diffusion.metric;
    const double unit = 1 / flow->grid->viscosity;
    for (size_t at = batch * points; at < (batch + 1) * points; at++) {
        const aledg_doubles weight = unit * self->values[at] + 1e-6;
        ALEDG_FOR_AXES (e, (int)entries) to[at * entries + e] = weight * from[at * entries + e];
    }
}

/* The penalty can balance a viscosity on the face of about the geometric mean of the extremes. */
ALEDG_KERNEL void weigh_faces(int d, const aledg_flow *flow, int batch)
{
    const aledg_viscosity *self = &flow->viscosity;
    const aledg_space *space = &flow->grid->space;
    const size_t surface = space->surface_points;
    const double unit = 1 / flow->grid->viscosity;
    const aledg_doubles *from = flow->grid->geometry.diffusion.face,
                        *tau = flow->grid->geometry.diffusion.penalty;
    aledg_doubles *to = self->weighted.diffusion.face, *penalty = self->weighted.diffusion.penalty;
    const aledg_doubles least = unit * self->cells.least[batch],
                        most = 1.2 * aledg_root(least * unit * self->cells.largest[batch]);
    aledg_trace(space, self->values + (size_t)batch * space->points, self->work, NULL);
    for (size_t q = 0, at = batch * surface * (d + 1); q < surface; q++, at += d + 1) {
        const aledg_doubles weight =
            aledg_smaller(aledg_larger(unit * self->work[q], 0.8 * least), most) + 1e-6;
        ALEDG_FOR_AXES (j, d) to[at + j] = weight * from[at + j];
        to[at + d] = from[at + d];
    }
    for (int at = batch * 2 * d; at < (batch + 1) * 2 * d; at++)
        penalty[at] = unit * self->penalty[at] + 1e-6 * tau[at];
}

static void weigh_geometry(aledg_flow *flow)
{
    aledg_viscosity *self = &flow->viscosity;
    const aledg_geometry *plain = &flow->grid->geometry;
    self->weighted.total_volume = plain->total_volume;
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        ALEDG_IN_DIMENSION(plain->space->dimension, weigh_cell, flow, batch);
        ALEDG_IN_DIMENSION(plain->space->dimension, weigh_faces, flow, batch);
        if (self->solver) aledg_narrowed_observe(&self->narrowed, batch);
    }
    self->weighted.revision++;
    self->is_weighted = true;
}

aledg_diffusion aledg_weighted_diffusion(aledg_flow *flow)
{
    if (!flow->viscosity.is_weighted) weigh_geometry(flow);
    return flow->viscosity.weighted.diffusion;
}

/* `slopes` are those of the velocity, and then of the viscosity. */
ALEDG_KERNEL void add_product(int d, const aledg_geometry *geometry, int batch, double factor,
                              const aledg_doubles *slopes, const aledg_doubles *base,
                              aledg_doubles *out)
{
    const size_t points = geometry->space->points;
    for (size_t q = 0, at = batch * points; q < points; q++, at++) {
        const aledg_doubles *cofactor = geometry->cofactor + at * d * d;
        const aledg_doubles weight =
            factor * geometry->inverse_mass[at] * geometry->inverse_mass[at];
        aledg_doubles slope[3], gradient[3], along[3];
        ALEDG_FOR_AXES (j, d) slope[j] = weight * slopes[(d * d + j) * points + q];
        ALEDG_FOR_AXES (c, d) gradient[c] = aledg_inner_strided(d, slope, cofactor + c, d);
        ALEDG_FOR_AXES (j, d)
            along[j] = aledg_inner_strided(d, gradient, slopes + j * points + q, d * (int)points);
        ALEDG_FOR_AXES (i, d)
            out[i * points + q] =
                base[i * points + q] + aledg_inner_strided(d, along, cofactor + i, d);
    }
}

void aledg_add_viscosity_gradient(const aledg_flow *flow, const aledg_stencil *stencil,
                                  aledg_doubles *out)
{
    const aledg_space *space = &flow->grid->space;
    const int d = space->dimension, points = space->points;
    aledg_doubles *velocity = aledg_scratch(space, (d * d + 2 * d) * points),
                  *slopes = velocity + d * points;
    for (int batch = 0; batch < space->layout->batches; batch++) {
        const size_t first = (size_t)batch * points;
        aledg_batch_from_history(flow, stencil, batch, velocity);
        aledg_gradient(space, d, velocity, slopes);
        aledg_gradient(space, 1, flow->viscosity.values + first, slopes + d * d * points);
        ALEDG_IN_DIMENSION(d, add_product, &flow->grid->geometry, batch, 2 / flow->clock->rate,
                           slopes, aledg_predicted(flow) + d * first, out + d * first);
    }
}
