/* The mesh of a step, and its velocity. */
#include "motion/path.h"

#include "space/field.h"

/* The paper's: the same backward difference as the fluid's acceleration, which keeps the order. */
static void differentiate_over_steps(const aledg_path *path)
{
    const aledg_doubles *positions[ALEDG_MAX_LEVELS + 1] = {path->tried.position};
    double factors[ALEDG_MAX_LEVELS + 1] = {path->clock->rate};
    for (int i = 0; i < path->clock->bdf.count; i++) {
        positions[i + 1] = path->past[i].position;
        factors[i + 1] = -path->clock->rate * path->clock->bdf.weight[i];
    }
    aledg_combine(path->grid->size, path->clock->bdf.count + 1, factors, positions,
                  path->grid->velocity);
}

static void differentiate_prescribed_coordinates(const aledg_path *path, const double factors[2])
{
    const int count = path->grid->problem->body_count * ALEDG_BODY_VALUES;
    double *now = path->tried.bodies;
    const double *earlier = path->earlier_bodies;
    for (int b = 0; b < path->grid->problem->body_count; b++)
        for (int i = 0, at = b * ALEDG_BODY_VALUES; i < ALEDG_BODY_COORDINATES; i++, at++)
            if (!path->grid->problem->bodies[b].free[i])
                now[at + ALEDG_BODY_COORDINATES] = factors[0] * (earlier[at] - now[at]) +
                                                   factors[1] * (earlier[count + at] - now[at]);
}

/* A backward difference over the steps changes its error with their order and size, and a wall's
 * acceleration, and so its load, would jump with each such change. This one spans a small part of
 * the step. It takes the displacement at the step's end, and leaves it there. */
static int differentiate_within_step(aledg_path *path, const aledg_doubles *displacement,
                                     aledg_error *error)
{
    const double time = path->clock->time,
                 past[2] = {time - path->clock->dt / 32, time - path->clock->dt / 16};
    double rate = 0;
    const aledg_stencil stencil = aledg_backward_difference(2, time, past, &rate);
    const double factors[2] = {-rate * stencil.weight[0], -rate * stencil.weight[1]};
    for (int i = 0; i < 2; i++) {
        double *bodies =
            path->earlier_bodies + i * path->grid->problem->body_count * ALEDG_BODY_VALUES;
        if (aledg_prescribe_bodies(path->grid->problem, past[i], bodies, error)) return -1;
        aledg_coast_bodies(&path->free, path->tried.bodies, past[i] - time, bodies);
        if (aledg_motion_displace(&path->motion, past[i], bodies, path->grid->work[i], error))
            return -1;
    }
    for (size_t at = 0; at < path->grid->size; at++)
        path->grid->velocity[at] = factors[0] * (path->grid->work[0][at] - displacement[at]) +
                                   factors[1] * (path->grid->work[1][at] - displacement[at]);
    differentiate_prescribed_coordinates(path, factors);
    return 0;
}

static bool depends_on_time(const aledg_formula *const *formulas, int count)
{
    unsigned uses = 0;
    for (int i = 0; i < count; i++) uses |= aledg_formula_uses(formulas[i]);
    return uses & ALEDG_USES_TIME;
}

/* A program gives a driven boundary's place at the steps only. Free bodies move by the steps'
 * backward difference itself, which then fails only by round-off, in very short steps. */
static bool looks_within_step(const aledg_path *path, bool steps_are_short)
{
    const aledg_problem *problem = path->grid->problem;
    bool driven = false, prescribed = depends_on_time(problem->motion, 3);
    for (int c = 0; c < problem->condition_count; c++) {
        driven |= problem->conditions[c].driven;
        prescribed |= depends_on_time(problem->conditions[c].displacement, 3);
    }
    for (int b = 0; b < problem->body_count; b++)
        prescribed |= depends_on_time(problem->bodies[b].motion, ALEDG_BODY_COORDINATES);
    return problem->controls_error && !driven && (prescribed || steps_are_short);
}

int aledg_path_move_grid(aledg_path *path, bool steps_are_short, aledg_error *error)
{
    aledg_profile_enter(path->grid->profile, ALEDG_IN_MOTION);
    aledg_doubles *position = path->tried.position;
    const bool within = looks_within_step(path, steps_are_short);
    if (aledg_motion_displace(&path->motion, path->clock->time, path->tried.bodies, position,
                              error) ||
        (within && differentiate_within_step(path, position, error)))
        return -1;
    aledg_update(path->grid->size, 1, path->grid->placement.unmoved, 1, position);
    if (!within) differentiate_over_steps(path);
    return aledg_grid_move(path->grid, path->clock->time, position, error);
}
