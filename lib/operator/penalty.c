#include "operator/penalty.h"

#include "space/field.h"
#include "space/jacobian.h"

void aledg_penalty_init(aledg_penalty_weights *weights, const aledg_geometry *geometry,
                        const aledg_mirrors *mirrors, aledg_pool *pool)
{
    const aledg_layout *layout = geometry->space->layout;
    *weights = (aledg_penalty_weights){
        .geometry = geometry,
        .pressure_sign = mirrors->pressure_sign,
        .speed = aledg_layout_allocate(layout, 1, pool),
        .divergence = aledg_layout_allocate(layout, 1, pool),
        .continuity = aledg_layout_allocate(layout, layout->faces, pool),
        .narrow_given = aledg_pool_get(pool, layout->boundary_batches,
                                       geometry->space->surface_points * sizeof(aledg_floats)),
        .narrow_sign = aledg_layout_allocate(layout, layout->faces, pool),
        .narrow_divergence = aledg_layout_allocate(layout, 1, pool),
        .narrow_continuity = aledg_layout_allocate(layout, layout->faces, pool)};
}

ALEDG_KERNEL aledg_doubles integrate_speed(int d, const aledg_geometry *geometry, int batch,
                                           int count, const double *factors,
                                           const aledg_doubles *const *velocities)
{
    const int points = geometry->space->points;
    const size_t first = (size_t)batch * points;
    aledg_doubles integral = {0};
    for (int q = 0; q < points; q++) {
        aledg_doubles u[3] = {0};
        for (int level = 0; level < count; level++)
            ALEDG_FOR_AXES (i, d)
                u[i] += factors[level] * velocities[level][d * first + i * points + q];
        integral += geometry->mass[first + q] * aledg_root(aledg_inner(d, u, u));
    }
    return integral;
}

void aledg_penalty_refresh(const aledg_penalty_weights *weights, double zeta, int count,
                           const double *factors, const aledg_doubles *const *velocities)
{
    const aledg_geometry *geometry = weights->geometry;
    const aledg_space *space = geometry->space;
    const int d = space->dimension, faces = space->layout->faces;
    for (int batch = 0; batch < space->layout->batches; batch++) {
        const aledg_doubles volume = geometry->volume[batch];
        aledg_doubles length = aledg_root(volume);
        for (int lane = 0; d == 3 && lane < ALEDG_LANES; lane++) length[lane] = cbrt(volume[lane]);
        weights->speed[batch] =
            zeta / volume *
            ALEDG_IN_DIMENSION(d, integrate_speed, geometry, batch, count, factors, velocities);
        if (weights->resolution)
            weights->speed[batch] =
                aledg_larger(weights->least_share * weights->speed[batch],
                             aledg_smaller(weights->speed[batch],
                                           weights->most_rate / weights->resolution[batch]));
        weights->divergence[batch] = weights->speed[batch] * length / (double)space->size;
    }
    aledg_share_cell_values(&geometry->cells, weights->speed, weights->continuity);
    for (int batch = 0; batch < space->layout->batches; batch++)
        for (int at = batch * faces; at < (batch + 1) * faces; at++)
            weights->continuity[at] = (weights->continuity[at] + weights->speed[batch]) / 2;
}

aledg_penalty aledg_penalty_of(const aledg_penalty_weights *weights, double mass_factor,
                               double factor, const aledg_doubles *given)
{
    const aledg_geometry *geometry = weights->geometry;
    return (aledg_penalty){.terms = {geometry->space, geometry->cofactor, geometry->normal},
                           .mass = geometry->mass,
                           .inverse_mass = geometry->inverse_mass,
                           .pressure_sign = weights->pressure_sign,
                           .divergence = weights->divergence,
                           .continuity = weights->continuity,
                           .mass_factor = mass_factor,
                           .factor = factor,
                           .given = given};
}

aledg_penalty aledg_narrow_penalty(const aledg_penalty_weights *weights, aledg_narrowed *narrowed,
                                   double factor)
{
    const aledg_layout *layout = weights->geometry->space->layout;
    const int faces = layout->faces;
    aledg_narrowed_update(narrowed, ALEDG_TRANSPORT);
    const double per_speed = factor / narrowed->length;
    aledg_narrow_field(layout, faces, weights->pressure_sign, weights->narrow_sign);
    for (int batch = 0; batch < narrowed->space.layout->batches; batch++) {
        aledg_narrow(layout, batch, 1, 1, per_speed / narrowed->length, weights->divergence,
                     weights->narrow_divergence + batch);
        aledg_narrow(layout, batch, faces, faces, per_speed, weights->continuity,
                     weights->narrow_continuity + batch * faces);
    }
    return (aledg_penalty){.terms = {&narrowed->space, narrowed->cofactor, narrowed->normal},
                           .mass = narrowed->mass,
                           .inverse_mass = narrowed->inverse_mass,
                           .pressure_sign = weights->narrow_sign,
                           .divergence = weights->narrow_divergence,
                           .continuity = weights->narrow_continuity,
                           .mass_factor = 1,
                           .factor = 1};
}

aledg_penalty aledg_narrow_penalty_terms(const aledg_penalty_weights *weights,
                                         const aledg_narrowed *narrowed, aledg_penalty narrow,
                                         const aledg_doubles *given, double size)
{
    aledg_narrow_boundary(narrowed, narrowed->space.surface_points,
                          narrowed->length / (narrowed->volume * size), given,
                          weights->narrow_given);
    narrow.mass_factor = 0;
    narrow.given = weights->narrow_given;
    return narrow;
}
