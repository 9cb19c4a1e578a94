/* The scalars' fields, on their way to monitors, frames and checkpoints, and back. */
#include "scalar/private.h"

#include "space/field.h"
#include "space/jacobian.h"

#include <stdio.h>

const aledg_doubles *aledg_scalar_field(const aledg_scalars *scalars, int index)
{
    return scalars->each[index].past[0];
}

/* The flux is the operator's own, with its penalty, so the fluxes balance the scalar's total. */
static void diffusive_flux(const aledg_scalar_state *scalar, int batch, const aledg_doubles *trace,
                           const aledg_doubles *gradient, aledg_doubles *flux)
{
    const aledg_grid *grid = scalar->all->grid;
    const aledg_scalar_boundary *boundary = &scalar->boundary;
    const int d = grid->space.dimension, surface = grid->space.surface_points;
    const size_t first = (size_t)grid->layout.boundary_index[batch] * surface;
    const aledg_doubles *tau = grid->geometry.diffusion.penalty,
                        *face = grid->geometry.diffusion.face;
    face += (size_t)batch * surface * (d + 1);
    for (int q = 0; q < surface; q++, face += d + 1) {
        const int at = batch * 2 * d + q / grid->space.face_points;
        const aledg_doubles held = 2 * tau[at] * face[d] * (trace[q] - boundary->value[first + q]) -
                                   aledg_inner_strided(d, face, gradient + q, surface);
        aledg_doubles influx = boundary->influx[first + q];
        if (boundary->transfer) influx -= boundary->transfer[first + q] * trace[q];
        flux[q] = aledg_select((aledg_mask)(boundary->sign[at] < 0),
                               scalar->given->diffusivity * held, -face[d] * influx);
    }
}

void aledg_scalar_on_faces(const aledg_scalars *scalars, int index, int batch,
                           const aledg_doubles *outflow, aledg_doubles *value, aledg_doubles *flux)
{
    const aledg_scalar_state *scalar = &scalars->each[index];
    const aledg_space *space = &scalars->grid->space;
    const int surface = space->surface_points;
    const bool diffuses = scalar->given->diffusivity > 0;
    aledg_doubles *gradient = aledg_scratch(space, space->dimension * surface);
    aledg_trace(space, scalar->past[0] + (size_t)batch * space->points, value, gradient);
    if (diffuses)
        diffusive_flux(scalar, batch, value, gradient, flux);
    else
        aledg_zero(surface, flux);
    const aledg_doubles *given = aledg_given(space->layout, batch, surface, scalar->boundary.value);
    for (int q = 0; q < surface; q++) {
        aledg_mask holds =
            (aledg_mask)(scalar->boundary
                             .sign[batch * space->layout->faces + q / space->face_points] < 0);
        if (!diffuses) holds &= (aledg_mask)(outflow[q] < 0);
        value[q] = aledg_select(holds, given[q], value[q]);
    }
}

/* Its levels and the offered values, the inflow, and with diffusion perhaps a multigrid. */
double aledg_scalars_footprint(const aledg_grid *grid)
{
    const aledg_problem *problem = grid->problem;
    double values = problem->scalar_count ? grid->space.surface_points : 0;
    for (int s = 0; s < problem->scalar_count; s++)
        values +=
            grid->space.points * (ALEDG_MAX_LEVELS + 2 + (problem->scalars[s].source ? 3 : 0) +
                                  (problem->scalars[s].diffusivity > 0 ? 12 : 0));
    return values;
}

static void export_cell(void *owner, int index, aledg_global cell, double *values)
{
    const aledg_scalars *all = owner;
    aledg_export_field(&all->grid->space, 1, all->each[index].past[0],
                       all->grid->domain.local[cell], values);
}

static void load_cell(void *owner, const aledg_stored_field *field, aledg_global cell,
                      const double *values)
{
    const aledg_scalars *all = owner;
    aledg_set_cell(all->each[field->index].past[field->level], all->grid->space.points,
                   all->grid->domain.local[cell], values);
}

static void take_over_cell(void *owner, int index, aledg_global cell, const double *values)
{
    load_cell(owner, &(aledg_stored_field){.index = index}, cell, values);
}

/* A scalar that the other run lacks starts from the case's formula. */
static int start_after_run(void *owner, int index, bool is_loaded, aledg_error *error)
{
    aledg_scalar_state *scalar = &((const aledg_scalars *)owner)->each[index];
    if (!is_loaded) return aledg_fill_scalar(scalar, 0, error);
    aledg_offer_scalar(scalar, aledg_one_level(0));
    return 0;
}

static bool describe(void *owner, int number, aledg_stored_field *field)
{
    const aledg_scalars *all = owner;
    if (number >= all->count * all->clock->known) return false;
    *field = (aledg_stored_field){.meaning = "a scalar",
                                  .size = all->grid->space.points,
                                  .level = number / all->count,
                                  .index = number % all->count};
    (void)snprintf(field->name, sizeof field->name, "scalar_%s_%d",
                   all->each[field->index].given->name, field->level);
    return true;
}

static void save_cell(void *owner, const aledg_stored_field *field, aledg_global cell,
                      double *values)
{
    const aledg_scalars *all = owner;
    aledg_get_cell(all->each[field->index].past[field->level], field->size,
                   all->grid->domain.local[cell], values);
}

void aledg_register_scalars(aledg_registry *registry, aledg_scalars *scalars)
{
    for (int s = 0; s < scalars->count; s++)
        aledg_register_field(registry, &(aledg_frame_field){.name = scalars->each[s].given->name,
                                                            .meaning = "a scalar at the nodes",
                                                            .components = 1,
                                                            .degree = scalars->problem->degree,
                                                            .owner = scalars,
                                                            .index = s,
                                                            .export_cell = export_cell,
                                                            .load_cell = take_over_cell,
                                                            .start = start_after_run});
    aledg_register_store(registry, &(aledg_store){scalars, describe, save_cell, load_cell});
    aledg_register_column(registry, &(aledg_column){"scalar_iterations", "of all scalars' solves",
                                                    ALEDG_PER_STEP, &scalars->iterations, 1});
}
