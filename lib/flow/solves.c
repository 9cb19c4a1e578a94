/* What all solves share: their guesses from the past, and when they stop. */
#include "flow/stages.h"

#include "space/field.h"

#include <float.h>

void aledg_from_history(const aledg_flow *flow, aledg_level_field field, aledg_stencil stencil,
                        double factor, const aledg_doubles *base, aledg_doubles *out)
{
    const bool scalar = field == ALEDG_LEVEL_PRESSURE || field == ALEDG_LEVEL_PRESSURE_CHANGE;
    const size_t size = scalar ? flow->grid->pressure_size : flow->grid->size;
    const aledg_doubles *terms[ALEDG_MAX_LEVELS + 1];
    double factors[ALEDG_MAX_LEVELS + 1];
    int count = 0;
    for (; count < stencil.count; count++) {
        terms[count] = flow->history.level[count].field[field];
        factors[count] = factor * stencil.weight[count];
    }
    if (base) {
        terms[count] = base;
        factors[count++] = 1;
    }
    if (count > 0)
        aledg_combine(size, count, factors, terms, out);
    else
        aledg_zero(size, out);
}

void aledg_batch_from_history(const aledg_flow *flow, const aledg_stencil *stencil, int batch,
                              aledg_doubles *out)
{
    const size_t size = (size_t)flow->grid->space.dimension * flow->grid->space.points;
    const aledg_doubles *levels[ALEDG_MAX_LEVELS];
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++)
        levels[i] = flow->history.level[i].field[ALEDG_LEVEL_VELOCITY] + batch * size;
    aledg_combine(size, stencil->count, stencil->weight, levels, out);
}

double aledg_velocity_norm(const aledg_flow *flow)
{
    return sqrt(2 * flow->measures->energy * flow->grid->geometry.total_volume);
}

/* Steps that stability keeps far shorter than their accuracy would can spare digits. */
static bool needs_third_order(const aledg_flow *flow)
{
    const aledg_problem *problem = flow->problem;
    const bool is_ample = problem->controls_error && flow->clock->error < 0.2 * problem->accuracy &&
                          !aledg_steps_are_slow(flow);
    return problem->order == 3 && !is_ample && !aledg_step_is_long(flow);
}

/* The guess of a solve is an extrapolation, so its residual is of the size of the step's own error,
 * and a fixed fraction of it serves smooth and turbulent flows alike. That fraction must stay well
 * below 1/7, the inverse of the factor by which the extrapolation amplifies noise. The third order
 * has a smaller error of its own, and the first steps have a poor guess: both go further. */
aledg_tolerance aledg_stage_tolerance(const aledg_flow *flow, const char *name, double factor,
                                      int more_digits)
{
    const double tolerance = flow->problem->tolerance > 0 ? flow->problem->tolerance : 0.03;
    const int digits = more_digits + flow->step.more_digits + needs_third_order(flow) +
                       2 * (ALEDG_MAX_LEVELS - flow->clock->solved);
    return (aledg_tolerance){.name = name,
                             .reduction = fmax(tolerance * pow(10, -digits), 1e-14),
                             .floor = fmax(3e-12 * tolerance, DBL_EPSILON / 2) * factor *
                                      aledg_velocity_norm(flow),
                             .limit = 1000};
}

double aledg_typical_speed(const aledg_flow *flow)
{
    return fmax(flow->largest_speed, sqrt(2 * flow->measures->energy));
}

/* Scalars that keep their total, and bodies that are iterated on, would feel the noise first. A
 * mesh that fits in cache has little to gain, and keeps its digits unless sub-steps have taken
 * them. */
bool aledg_floats_suffice(const aledg_flow *flow, double growth)
{
    const aledg_grid *grid = flow->grid;
    const double tolerance = flow->problem->tolerance > 0 ? flow->problem->tolerance : 0.03;
    const bool pays =
        aledg_step_is_long(flow) || grid->domain.mesh->cells * grid->space.points > 10000;
    return pays && flow->problem->scalar_count == 0 && !flow->partner.solve &&
           flow->clock->error < 1 && isnormal(aledg_typical_speed(flow)) &&
           growth * FLT_EPSILON < 0.3 * tolerance * flow->history.velocity_error;
}
