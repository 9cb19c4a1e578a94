/* The solve of rate M + nu L for the velocity. */
#include "flow/stages.h"

#include "solver/components.h"
#include "solver/diffusion.h"
#include "space/field.h"

aledg_helmholtz aledg_viscous_operator(const aledg_flow *flow, bool with_boundary_values)
{
    const aledg_boundary_values *given = &flow->boundary.at_velocity;
    return (aledg_helmholtz){.space = &flow->grid->space,
                             .coefficients = flow->grid->geometry.diffusion,
                             .sign = flow->grid->conditions.mirrors.velocity_sign,
                             .components = flow->grid->space.dimension,
                             .mass_factor = flow->clock->rate,
                             .diffusivity = flow->grid->viscosity,
                             .slip = flow->grid->conditions.mirrors.slip,
                             .normal = flow->grid->geometry.normal,
                             .curvature = flow->boundary.curvature,
                             .value = with_boundary_values ? given->velocity : NULL,
                             .flux = with_boundary_values ? given->traction : NULL};
}

aledg_helmholtz aledg_weighted_laplacian(aledg_flow *flow)
{
    aledg_helmholtz laplacian = aledg_viscous_operator(flow, false);
    laplacian.coefficients = aledg_weighted_diffusion(flow);
    laplacian.curvature = NULL;
    return laplacian;
}

void aledg_apply_viscous(aledg_flow *flow, double mass_factor, bool is_whole,
                         const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_grid *grid = flow->grid;
    const bool varies = flow->problem->viscosity_formula;
    if (varies && !flow->viscosity.is_local) {
        const aledg_stress stress = aledg_stress_operator(flow, mass_factor, is_whole);
        aledg_apply_stress(&stress, in, out);
    } else if (aledg_is_viscous(flow->problem)) {
        aledg_helmholtz viscous =
            varies ? aledg_weighted_laplacian(flow) : aledg_viscous_operator(flow, is_whole);
        viscous.mass_factor = mass_factor;
        aledg_helmholtz_double(&viscous, in, out, NULL);
    } else {
        aledg_weigh(&grid->layout, grid->space.dimension, grid->space.points, mass_factor,
                    grid->geometry.mass, in, 0, out);
    }
}

static const aledg_doubles *component_signs(aledg_flow *flow, int component)
{
    aledg_grid *grid = flow->grid;
    const aledg_helmholtz viscous = aledg_viscous_operator(flow, false);
    const int faces = grid->layout.faces;
    if (!viscous.slip) return viscous.sign;
    aledg_doubles *sign = aledg_layout_allocate(&grid->layout, faces, &grid->pool);
    for (int at = 0; sign && at < grid->layout.batches * faces; at++)
        sign[at] =
            aledg_component_sign(&viscous, &grid->geometry, at / faces, at % faces, component);
    return sign;
}

static int follow_component(aledg_flow *flow, int component, aledg_error *error)
{
    aledg_multigrid **multigrid = &flow->viscous_multigrid[component];
    if (!*multigrid) {
        const aledg_doubles *sign = component_signs(flow, component);
        if (aledg_agree_on_pool(flow->grid->comm, &flow->grid->pool, error)) return -1;
        *multigrid =
            aledg_multigrid_create(&flow->grid->geometry, &flow->grid->float_layout, sign, error);
        if (!*multigrid) return -1;
    }
    return aledg_multigrid_follow(*multigrid, flow->path->tried.position,
                                  flow->clock->rate / flow->grid->viscosity, error);
}

static int follow_components(aledg_flow *flow, aledg_error *error)
{
    const int count = flow->grid->conditions.mirrors.slip ? flow->grid->space.dimension : 1;
    for (int c = 0; c < count; c++)
        if (follow_component(flow, c, error)) return -1;
    return 0;
}

double aledg_viscous_rate(const aledg_flow *flow)
{
    return aledg_diffusion_rate(flow->grid, flow->viscosity.numbers.stiffest);
}

double aledg_viscous_condition(const aledg_flow *flow)
{
    return aledg_viscous_rate(flow) / flow->clock->rate;
}

double aledg_wall_drag(const aledg_flow *flow)
{
    const double inverse_gap = flow->no_slip_area / (2 * flow->grid->geometry.total_volume);
    return 12 * flow->grid->viscosity * inverse_gap * inverse_gap;
}

int aledg_prepare_viscous(aledg_flow *flow, aledg_error *error)
{
    /* Below 40, iterations with the inverse mass are the cheaper. Those of the coupled system cost
     * far more, and only its penalty terms, which the cycle lacks, speak against that. */
    const bool is_coupled = flow->step.splitting.scheme == ALEDG_COUPLED;
    const double limit =
        is_coupled ? fmin(1.5 + 100 * flow->courant_rate * flow->clock->dt, 40) : 40;
    if (aledg_viscous_condition(flow) < limit) return 0;
    return follow_components(flow, error) ? -1 : 1;
}

/* The cycle is for the typical viscosity. Scaling on both sides fits it to the true one, on waves
 * as long as a cell. */
static void fit_to_viscosity(const aledg_flow *flow, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_grid *grid = flow->grid;
    const size_t points = grid->space.points, d = grid->space.dimension;
    for (size_t batch = 0; batch < (size_t)grid->layout.batches; batch++) {
        const aledg_doubles wave = grid->geometry.cell_penalty[batch] /
                                   (double)(grid->space.size * grid->space.size),
                            square = 4 * wave * wave;
        const aledg_doubles typical = flow->clock->rate + square * grid->viscosity;
        for (size_t q = 0; q < points; q++) {
            const aledg_doubles factor =
                aledg_root(typical / (flow->clock->rate +
                                      square * flow->viscosity.values[batch * points + q]));
            for (size_t at = batch * d * points + q; at < (batch + 1) * d * points; at += points)
                out[at] = factor * in[at];
        }
    }
}

void aledg_viscous_cycle(void *self, const aledg_doubles *residual, double norm, aledg_doubles *out)
{
    const aledg_flow *flow = self;
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    const aledg_polar *polar = &flow->grid->geometry.polar;
    const aledg_vectors vectors = aledg_vectors_of(&flow->grid->layout, points, out);
    if (flow->viscosity.values) {
        fit_to_viscosity(flow, residual, out);
        residual = out;
    }
    if (polar->radial) {
        if (residual != out) aledg_copy(flow->grid->size, residual, out);
        aledg_to_polar(polar, vectors);
        residual = out;
    }
    for (int c = 0; c < d; c++)
        aledg_multigrid_cycle(flow->viscous_multigrid[flow->grid->conditions.mirrors.slip ? c : 0],
                              (size_t)d * points, residual + c * points, norm,
                              1 / flow->grid->viscosity, out + c * points);
    aledg_from_polar(polar, vectors);
    if (flow->viscosity.values) fit_to_viscosity(flow, out, out);
}

static int solve_by_multigrid(aledg_flow *flow, const aledg_tolerance *goal,
                              aledg_doubles *velocity, aledg_error *error)
{
    if (follow_components(flow, error)) return -1;
    const aledg_grid *grid = flow->grid;
    const aledg_helmholtz whole = aledg_viscous_operator(flow, true);
    const aledg_helmholtz homogeneous = aledg_viscous_operator(flow, false);
    aledg_residual(aledg_helmholtz_operator(&whole), &grid->geometry, flow->clock->rate,
                   aledg_predicted(flow), velocity, grid->residual);
    const aledg_cg_system system = {.matrix = aledg_helmholtz_operator(&homogeneous),
                                    .geometry = &grid->geometry,
                                    .work = {grid->work[0], grid->work[1], grid->work[2]}};
    return aledg_cg(&system, (aledg_preconditioner){aledg_viscous_cycle, flow}, goal,
                    grid->residual, velocity, error);
}

/* Through the boundary's term nu curl curl u, the pressure shows the velocity's noise times the
 * viscous condition. Long steps have that noise anyway. */
double aledg_rough_size(const aledg_flow *flow)
{
    const double growth = aledg_step_is_long(flow) ? 1 : 1 + aledg_viscous_condition(flow);
    return aledg_floats_suffice(flow, growth) ? aledg_typical_speed(flow) : 0;
}

static int solve_by_cells(const aledg_flow *flow, const aledg_tolerance *goal,
                          aledg_doubles *velocity, aledg_error *error)
{
    const aledg_grid *grid = flow->grid;
    const aledg_helmholtz whole = aledg_viscous_operator(flow, true);
    const aledg_diffusion_work work = {
        grid->residual, {grid->work[0], grid->work[1], grid->work[2]}, aledg_rough_size(flow)};
    return aledg_diffuse(grid->diffusion, &whole, aledg_viscous_condition(flow), &work, goal,
                         aledg_predicted(flow), velocity, error);
}

int aledg_solve_viscous(aledg_flow *flow, aledg_doubles *velocity, aledg_error *error)
{
    const aledg_tolerance goal =
        aledg_stage_tolerance(flow, "viscous", flow->clock->rate, flow->history.momentum_is_whole);
    const int iterations = aledg_viscous_condition(flow) < ALEDG_MOST_DIFFUSION_CONDITION
                               ? solve_by_cells(flow, &goal, velocity, error)
                               : solve_by_multigrid(flow, &goal, velocity, error);
    if (iterations < 0) return -1;
    flow->step.iterations.viscous += iterations;
    return 0;
}
