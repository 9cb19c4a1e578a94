/* A scalar's equation without its derivative in time:
 *
 *     u . grad T - kappa div grad T = source(T) */
#include "scalar/steady.h"

#include "base/parallel.h"
#include "scalar/private.h"
#include "solver/cg.h"
#include "space/field.h"

void aledg_scalars_offer_steady(const aledg_scalars *scalars, const aledg_doubles *x)
{
    const aledg_grid *grid = scalars->grid;
    for (int s = 0; s < scalars->count; s++, x += scalars->size) {
        aledg_copy(scalars->size, x, scalars->each[s].offered);
        aledg_fill_spare_lanes(&grid->layout, grid->space.points, scalars->each[s].offered);
    }
}

void aledg_scalars_begin_steady(aledg_scalars *scalars, double speed)
{
    scalars->carrier = aledg_flow_accepted(scalars->flow);
    aledg_take_carrier(scalars, speed);
}

static int take_residual(aledg_scalar_state *scalar, const aledg_doubles *x, bool keeps_total,
                         aledg_doubles *out, aledg_error *error)
{
    const aledg_scalars *all = scalar->all;
    const aledg_grid *grid = all->grid;
    if (aledg_sample_scalar_data(scalar, all->clock->time, grid->residual, error)) return -1;
    aledg_helmholtz diffusion = aledg_scalar_diffusion(scalar, true);
    diffusion.mass_factor = 0;
    aledg_zero(all->size, out);
    aledg_add_transport(&all->transport, diffusion.sign, diffusion.value, 1, x, out);
    if (keeps_total) aledg_balance(&grid->geometry, out);
    if (diffusion.diffusivity > 0)
        aledg_apply_and_add(aledg_helmholtz_operator(&diffusion), 1, x, out);
    if (scalar->source.components)
        aledg_weigh(&grid->layout, 1, grid->space.points, -1, grid->geometry.mass, grid->residual,
                    1, out);
    aledg_clear_spare_lanes(&grid->layout, grid->space.points, out);
    return 0;
}

int aledg_scalars_steady_residual(aledg_scalars *scalars, const aledg_doubles *velocity,
                                  const aledg_doubles *x, bool is_local, aledg_doubles *out,
                                  aledg_error *error)
{
    const aledg_transport_flow carrier = {velocity, NULL,
                                          scalars->grid->conditions.mirrors.pressure_sign,
                                          scalars->carrier.given_flux};
    (void)aledg_transport_set_carrier(&scalars->transport, &carrier);
    for (size_t s = 0; s < (size_t)scalars->count; s++)
        if (take_residual(&scalars->each[s], x + s * scalars->size, scalars->is_closed && !is_local,
                          out + s * scalars->size, error))
            return -1;
    return 0;
}

int aledg_scalars_take_steady(aledg_scalars *scalars, const aledg_doubles *x, aledg_error *error)
{
    for (int s = 0; s < scalars->count; s++, x += scalars->size) {
        aledg_copy(scalars->size, x, scalars->each[s].tried);
        if (aledg_measure_scalar(&scalars->each[s], x, scalars->clock->time, error)) return -1;
    }
    return 0;
}

bool aledg_scalar_is_shut_in(const aledg_scalars *scalars, int index)
{
    bool is_given = false;
    for (int c = 0; c < scalars->problem->condition_count; c++)
        is_given |= scalars->problem->conditions[c].value[index] != NULL;
    return scalars->is_closed && !is_given;
}

double aledg_scalar_given_range(const aledg_scalars *scalars, int index, double level)
{
    const aledg_grid *grid = scalars->grid;
    const aledg_conditions *conditions = &grid->conditions;
    double range = 0;
    for (const aledg_boundary_face *face = conditions->faces;
         face < conditions->faces + conditions->count; face++) {
        if (!scalars->problem->conditions[face->condition].value[index]) continue;
        const double *given =
            aledg_on_boundary(scalars->carrier.given, face, 1, scalars->each[index].boundary.value);
        for (int q = 0; q < grid->space.face_points; q++)
            range = fmax(range, fabs(given[q * ALEDG_LANES] - level));
    }
    return aledg_max(grid->comm, range);
}
