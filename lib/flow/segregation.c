/* All components of the velocity share one scalar operator,
 *
 *     rate + w . grad - div (nu + tau_D / d) grad,  with tau_C / d more on the jumps,
 *
 * which has the penalty terms' mean over all directions. On what varies within a cell, the Schur
 * complement is about the pressure's mass over 4 nu + 0.7 tau_D + 0.3 rate h^2, for the points'
 * spacing h; those factors gave the fewest iterations on cubes and on boundary layers. */
#include "flow/segregation.h"

#include "flow/stages.h"
#include "operator/transport.h"
#include "space/field.h"

typedef struct {
    aledg_flow *flow;
    const aledg_linearization_point *point;
    aledg_transport transport;
    aledg_diffusion viscous;
    aledg_doubles *metric, *penalty, *sign;
    aledg_doubles *stiffness; /* [batch]: the pressure's mass over the Schur complement */
} segregation;

/* The penalty terms ride on it, so it must not be 0. */
static double viscosity_of(const aledg_flow *flow)
{
    return fmax(flow->grid->viscosity, 1e-100);
}

static void weigh_batch(const segregation *self, size_t batch)
{
    const aledg_flow *flow = self->flow;
    const aledg_grid *grid = flow->grid;
    const size_t faces = grid->layout.faces,
                 size = (size_t)grid->space.points * aledg_metric_entries(grid->space.dimension);
    const double viscosity = viscosity_of(flow), share = 1 / (grid->space.dimension * viscosity);
    const aledg_doubles *metric = grid->geometry.diffusion.metric, *viscous = self->viscous.metric,
                        *penalty = self->viscous.penalty;
    const aledg_doubles divergence = flow->penalty.divergence[batch];
    for (size_t at = batch * size; at < (batch + 1) * size; at++)
        self->metric[at] = viscous[at] + share * divergence * metric[at];
    for (size_t at = batch * faces; at < (batch + 1) * faces; at++) {
        const aledg_doubles sign = grid->conditions.mirrors.pressure_sign[at];
        self->penalty[at] = penalty[at] + share * flow->penalty.continuity[at];
        self->sign[at] = 1 - (1 + sign) * grid->pressure_geometry.boundary[at];
    }
    aledg_doubles spacing = grid->geometry.volume[batch];
    for (int lane = 0; lane < ALEDG_LANES; lane++)
        spacing[lane] = pow(spacing[lane], 1.0 / grid->space.dimension) / grid->space.size;
    self->stiffness[batch] = 4 * aledg_cell_viscosity(flow, (int)batch) + 0.7 * divergence +
                             0.3 * self->point->rate * spacing * spacing;
}

static void prepare(void *context)
{
    segregation *self = context;
    const aledg_flow *flow = self->flow;
    self->viscous = flow->problem->viscosity_formula ? aledg_weighted_diffusion(self->flow)
                                                     : flow->grid->geometry.diffusion;
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) weigh_batch(self, batch);
    (void)aledg_transport_set_carrier(
        &self->transport,
        &(aledg_transport_flow){self->point->velocity, flow->convection.grid_velocity,
                                flow->grid->conditions.mirrors.pressure_sign, flow->boundary.flux});
}

static void apply_to_component(void *context, const aledg_doubles *in, aledg_doubles *out)
{
    const segregation *self = context;
    const aledg_grid *grid = self->flow->grid;
    const size_t points = grid->space.points, stride = grid->space.dimension * points;
    aledg_doubles *component = grid->work[0], *product = grid->work[1];
    aledg_helmholtz helmholtz = {.space = &grid->space,
                                 .coefficients = self->viscous,
                                 .sign = self->sign,
                                 .components = 1,
                                 .mass_factor = self->point->rate,
                                 .diffusivity = viscosity_of(self->flow)};
    helmholtz.coefficients.metric = self->metric;
    helmholtz.coefficients.penalty = self->penalty;
    for (size_t batch = 0; batch < (size_t)grid->layout.batches; batch++)
        aledg_copy(points, in + batch * stride, component + batch * points);
    aledg_helmholtz_double(&helmholtz, component, product, NULL);
    aledg_add_transport(&self->transport, self->sign, NULL, 1, component, product);
    for (size_t batch = 0; batch < (size_t)grid->layout.batches; batch++)
        aledg_copy(points, product + batch * points, out + batch * stride);
}

static void relax_pressure(void *context, aledg_doubles *vector)
{
    const segregation *self = context;
    const aledg_grid *grid = self->flow->grid;
    const size_t points = grid->pressure_space.points;
    aledg_doubles *pressure = vector + grid->size;
    for (size_t batch = 0, at = 0; batch < (size_t)grid->layout.batches; batch++)
        for (; at < (batch + 1) * points; at++)
            pressure[at] *= -self->stiffness[batch] * grid->pressure_geometry.inverse_mass[at];
    aledg_add_pressure_gradient(&self->flow->coupling, -1, false, pressure, NULL, vector);
}

aledg_segregation aledg_flow_segregation(aledg_flow *flow, const aledg_linearization_point *point)
{
    aledg_grid *grid = flow->grid;
    const aledg_layout *layout = &grid->layout;
    segregation *self = aledg_pool_get(&grid->pool, 1, sizeof *self);
    if (!self) return (aledg_segregation){0};
    *self = (segregation){flow,
                          point,
                          .metric = aledg_layout_allocate(
                              layout,
                              (size_t)grid->space.points * aledg_metric_entries(layout->dimension),
                              &grid->pool),
                          .penalty = aledg_layout_allocate(layout, layout->faces, &grid->pool),
                          .sign = aledg_layout_allocate(layout, layout->faces, &grid->pool),
                          .stiffness = aledg_layout_allocate(layout, 1, &grid->pool)};
    aledg_transport_init(&self->transport, &grid->geometry, grid->pressure_geometry.boundary,
                         grid->work[2], &grid->pool);
    return (aledg_segregation){self, prepare, apply_to_component, relax_pressure};
}

/* A cell passes momentum on by convection, viscosity and the step. A unit of the pressure that
 * follows from that keeps all blocks of one size. */
void aledg_describe_flow_fields(const aledg_flow *flow, double speed, double width, double rate,
                                aledg_system_field fields[2])
{
    const aledg_grid *grid = flow->grid;
    const double passing = speed + grid->viscosity / width + rate * width;
    const double area = pow(width, grid->space.dimension - 1);
    fields[0] = aledg_system_field_of(&grid->geometry, grid->space.dimension, 2, 0);
    fields[1] = aledg_system_field_of(&grid->pressure_geometry, 1, 1, grid->size);
    fields[1].floats = !grid->conditions.pressure_fixed;
    fields[0].size = speed;
    fields[1].size = speed * passing;
    fields[0].term = area * speed * passing;
    fields[1].term = area * speed;
}
