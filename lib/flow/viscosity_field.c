/* The viscosity in frames and checkpoints. */
#include "flow/private.h"

#include "space/field.h"

/* A step has had the viscosity of an extrapolated velocity. Where the formula fails for the
 * accepted one, the next step says so. */
static void refresh(aledg_flow *flow)
{
    aledg_viscosity *self = &flow->viscosity;
    const aledg_doubles *velocity = flow->history.level[0].field[ALEDG_LEVEL_VELOCITY];
    if (self->shown_step == flow->clock->steps) return;
    self->shown_step = flow->clock->steps;
    if (aledg_sample_viscosity(flow, flow->clock->past[0], velocity, false, self->shown,
                               &(aledg_error){{0}}))
        aledg_copy(flow->grid->size / flow->grid->space.dimension, self->values, self->shown);
}

/* Its logarithm reaches the nodes more faithfully, and stays a viscosity there. */
static void export_cell(void *owner, int index, aledg_global cell, double *values)
{
    aledg_flow *flow = owner;
    const aledg_space *space = &flow->grid->space;
    double *inside = space->scratch, *work = inside + space->points, least = INFINITY, largest = 0;
    (void)index;
    refresh(flow);
    aledg_get_cell(flow->viscosity.shown, space->points, flow->grid->domain.local[cell], inside);
    for (int q = 0; q < space->points; q++) {
        least = fmin(least, inside[q]);
        largest = fmax(largest, inside[q]);
    }
    const bool is_positive = least > 1e-3 * largest;
    for (int q = 0; is_positive && q < space->points; q++) inside[q] = log(inside[q]);
    const double *const matrices[3] = {space->to_nodes, space->to_nodes, space->to_nodes};
    aledg_tensor_product(space->dimension, space->size, space->size, matrices, inside, values,
                         work);
    for (int q = 0; q < space->points; q++)
        values[q] = is_positive ? exp(values[q]) : fmax(values[q], 0);
}

void aledg_register_viscosity(aledg_registry *registry, aledg_flow *flow)
{
    if (!flow->problem->viscosity_formula) return;
    aledg_register_field(registry, &(aledg_frame_field){"viscosity", "kinematic viscosity", 1,
                                                        flow->problem->degree, flow,
                                                        .export_cell = export_cell});
}

void aledg_archive_viscosity(aledg_flow *flow, aledg_archive *archive)
{
    aledg_viscosity_numbers *numbers = &flow->viscosity.numbers;
    if (!flow->problem->viscosity_formula) return;
    aledg_archive_number(archive, "control_viscosity", "a typical value", &flow->grid->viscosity);
    archive->exchange(archive, "control_viscous_solve",
                      "the viscosity's extremes, and how its solve converges", (double *)numbers,
                      sizeof *numbers / sizeof(double));
}
