/* Velocities on their way into the layout of the sub-steps, and out of it. */
#include "flow/private.h"

#include "space/jacobian.h"

aledg_share aledg_carried_share(const aledg_flow *flow, void *array, int velocities, int batch)
{
    const aledg_space *space = flow->substeps.carrier.space;
    return aledg_share_of(space->layout, batch, array,
                          (size_t)space->points * space->dimension * velocities);
}

void aledg_unload_velocity(const aledg_flow *flow, aledg_share from, int velocities, int which,
                           double factor, aledg_doubles *out)
{
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    for (int c = 0; c < d; c++)
        for (int q = 0; q < points; q++)
            *out++ = factor * aledg_share_get(from, (q * velocities + which) * d + c);
}

ALEDG_KERNEL void load(int d, const aledg_flow *flow, const aledg_doubles *velocity, int count)
{
    const aledg_substeps *self = &flow->substeps;
    const int points = flow->grid->space.points;
    const double scale = 1 / self->unit;
    for (int batch = 0; batch < flow->grid->layout.batches; batch++, velocity += d * points) {
        const aledg_share cargo = aledg_carried_share(flow, self->cargo.values, count, batch),
                          kept = aledg_carried_share(flow, self->kept, self->kept_count, batch);
        for (int q = 0; q < points; q++) {
            ALEDG_FOR_AXES (c, d)
                aledg_share_set(cargo, q * count * d + c, scale * velocity[c * points + q]);
            for (int f = 0; f < (count - 1) * d; f++)
                aledg_share_copy(kept, q * self->kept_count * d + f, cargo,
                                 (q * count + 1) * d + f);
        }
    }
}

void aledg_load_cargo(const aledg_flow *flow, const aledg_doubles *velocity, int count)
{
    ALEDG_IN_DIMENSION(flow->grid->space.dimension, load, flow, velocity, count);
}

void aledg_keep_cargo(aledg_flow *flow, int count)
{
    aledg_substeps *self = &flow->substeps;
    const aledg_space *space = self->carrier.space;
    const aledg_words *from = self->cargo.values;
    aledg_words *to = self->kept;
    self->kept_count = count;
    for (size_t q = 0; q < (size_t)space->layout->batches * space->points; q++) {
        for (int f = 0; f < count * space->dimension; f++) *to++ = from[f];
        from += self->cargo.fields;
    }
}
