#include "flow/stages.h"

#include "space/field.h"

static int make_samplers(aledg_flow *flow, aledg_error *error)
{
    aledg_force *force = &flow->force;
    const int d = flow->grid->space.dimension;
    unsigned uses = 0;
    for (int i = 0; i < d; i++) {
        const aledg_formula *formula = flow->problem->force[i];
        uses |= aledg_formula_uses(formula);
        if (aledg_formula_uses(formula) & ~ALEDG_USES_TIME) continue;
        force->uniform[i] =
            aledg_sampler_create(formula, 1, (const double *[ALEDG_VARIABLES]){0}, 0, error);
        if (!force->uniform[i]) return -1;
    }
    const bool varies = uses & ~ALEDG_USES_TIME;
    force->reacts = uses & ALEDG_USES_UNKNOWNS;
    force->steady =
        !(uses & ALEDG_USES_TIME) && !force->reacts && !(varies && flow->grid->placement.moves);
    if (!varies) return 0;
    force->values = aledg_pool_get(&flow->grid->pool, flow->grid->size, sizeof(aledg_doubles));
    return aledg_cloud_init(&force->cloud, &flow->grid->placement, &flow->grid->space.rule, d,
                            flow->problem->force, &flow->grid->unknowns, &flow->grid->pool, error);
}

int aledg_force_init(aledg_flow *flow, aledg_error *error)
{
    for (int i = 0; i < 3; i++)
        flow->force.acts |=
            !aledg_formula_is_zero(flow->problem->force[i]) || flow->problem->bulk[i];
    return aledg_agree(flow->grid->comm, flow->force.acts && make_samplers(flow, error), error);
}

void aledg_force_free(aledg_flow *flow)
{
    aledg_cloud_free(&flow->force.cloud);
    for (int i = 0; i < 3; i++) aledg_sampler_free(flow->force.uniform[i]);
}

void aledg_offer_velocities(const aledg_flow *flow, aledg_stencil stencil,
                            const aledg_doubles *const *velocities)
{
    const aledg_grid *grid = flow->grid;
    const size_t d = grid->space.dimension, points = grid->space.points;
    for (size_t i = 0; i < d; i++) {
        aledg_doubles *column = grid->unknowns.velocity[i];
        for (size_t batch = 0; column && batch < (size_t)grid->layout.batches; batch++) {
            const aledg_doubles *levels[ALEDG_MAX_LEVELS];
            for (int l = 0; l < stencil.count && l < ALEDG_MAX_LEVELS; l++)
                levels[l] = velocities[l] + (batch * d + i) * points;
            aledg_combine(points, stencil.count, stencil.weight, levels, column + batch * points);
        }
        if (column) aledg_fill_spare_lanes(&grid->layout, (int)points, column);
    }
}

void aledg_offer_velocity(const aledg_flow *flow, aledg_stencil stencil)
{
    const aledg_doubles *velocities[ALEDG_MAX_LEVELS];
    for (int l = 0; l < ALEDG_MAX_LEVELS; l++)
        velocities[l] = flow->history.level[l].field[ALEDG_LEVEL_VELOCITY];
    aledg_offer_velocities(flow, stencil, velocities);
}

static void measure_slopes(aledg_flow *flow, double time)
{
    aledg_force *force = &flow->force;
    const aledg_unknowns *unknowns = &flow->grid->unknowns;
    force->rate = 0;
    for (int s = 0; s < flow->problem->scalar_count; s++) force->buoyancy[s] = 0;
    for (int c = 0; c < force->cloud.components; c++) {
        const aledg_formula *formula = flow->problem->force[c];
        double rate = 0;
        for (int i = 0; i < force->cloud.components; i++)
            if (aledg_formula_uses(formula) >> (ALEDG_U + i) & 1U)
                rate += aledg_cloud_slope(&force->cloud, c, time, unknowns->velocity[i]);
        force->rate = fmax(force->rate, rate);
        for (int slot = 0; slot < ALEDG_SLOTS; slot++) {
            const int s = aledg_formula_slot(formula, slot);
            if (s < 0) break;
            force->buoyancy[s] = hypot(force->buoyancy[s], aledg_cloud_slope(&force->cloud, c, time,
                                                                             unknowns->scalars[s]));
        }
    }
}

static int sample_values(aledg_flow *flow, double time, const aledg_doubles *position,
                         aledg_error *error)
{
    aledg_force *force = &flow->force;
    const int status = aledg_cloud_sample(&force->cloud, time, position,
                                          &force->cloud.to.transfer.forward, force->values, error);
    return aledg_agree(flow->grid->comm, status, error);
}

static int sample(aledg_flow *flow, double time, const aledg_doubles *position, aledg_error *error)
{
    aledg_force *force = &flow->force;
    if (force->values) {
        if (sample_values(flow, time, position, error)) return -1;
        aledg_volume_mean(flow, force->values, NULL, force->mean);
        if (force->reacts) measure_slopes(flow, time);
    }
    for (int i = 0; i < 3; i++)
        if (force->uniform[i] &&
            aledg_sampler_evaluate(force->uniform[i], time, &force->mean[i], error))
            return -1;
    return 0;
}

void aledg_force_update(aledg_flow *flow, double time, const aledg_doubles *position)
{
    aledg_force *force = &flow->force;
    if (!force->acts || (force->steady && force->current)) return;
    force->current = sample(flow, time, position, &(aledg_error){{0}}) == 0;
    for (int i = 0; !force->current && i < 3; i++) force->mean[i] = 0;
}

static void add_component(const aledg_flow *flow, int axis, double rate, aledg_doubles *velocity)
{
    const aledg_force *force = &flow->force;
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    const double held = flow->boundary.reference.now.slope[axis] - aledg_bulk_force(flow, axis),
                 rest = force->mean[axis] - held;
    if (force->uniform[axis] && rest == 0) return;
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        const size_t first = ((size_t)batch * d + axis) * points;
        const aledg_doubles factor = aledg_layout_in_use(&flow->grid->layout, batch) / rate;
        for (int q = 0; q < points; q++)
            velocity[first + q] +=
                force->uniform[axis] ? factor * rest : factor * (force->values[first + q] - held);
    }
}

int aledg_add_force(aledg_flow *flow, aledg_error *error)
{
    if (!flow->force.acts) return 0;
    if (!flow->force.current && sample(flow, flow->clock->time, flow->path->tried.position, error))
        return -1;
    for (int i = 0; i < flow->grid->space.dimension; i++)
        add_component(flow, i, flow->clock->rate, aledg_predicted(flow));
    return 0;
}

int aledg_subtract_force(aledg_flow *flow, aledg_doubles *residual, aledg_error *error)
{
    const aledg_grid *grid = flow->grid;
    const aledg_force *force = &flow->force;
    const double time = flow->clock->time;
    if (!force->acts) return 0;
    if ((!force->current && sample(flow, time, grid->position, error)) ||
        (force->reacts && sample_values(flow, time, grid->position, error)))
        return -1;
    aledg_zero(grid->size, grid->work[0]);
    for (int i = 0; i < grid->space.dimension; i++) add_component(flow, i, 1, grid->work[0]);
    aledg_weigh(&grid->layout, grid->space.dimension, grid->space.points, -1, grid->geometry.mass,
                grid->work[0], 1, residual);
    return 0;
}
