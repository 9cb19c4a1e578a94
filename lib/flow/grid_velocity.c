/* The mesh of a step, and its velocity. */
#include "flow/state.h"

#include "space/field.h"

/* The paper's: the same backward difference as the fluid's acceleration, which keeps the order. */
static void differentiate_over_steps(const aledg_flow *flow)
{
    const aledg_step *step = &flow->step;
    const aledg_doubles *positions[ALEDG_MAX_LEVELS + 1] = {
        step->level.field[ALEDG_LEVEL_POSITION]};
    double factors[ALEDG_MAX_LEVELS + 1] = {step->rate};
    for (int i = 0; i < step->bdf.count; i++) {
        positions[i + 1] = flow->history.level[i].field[ALEDG_LEVEL_POSITION];
        factors[i + 1] = -step->rate * step->bdf.weight[i];
    }
    aledg_combine(flow->size, step->bdf.count + 1, factors, positions, flow->grid_velocity);
}

/* The bodies shortly before the step's end, where the free coordinates move steadily. */
static int place_bodies(const aledg_flow *flow, double time, double *bodies, aledg_error *error)
{
    const aledg_time_level *level = &flow->step.level;
    if (aledg_prescribe_bodies(flow->problem, time, bodies, error)) return -1;
    for (int f = 0; f < flow->free_bodies.count; f++) {
        const aledg_freedom *freedom = &flow->free_bodies.freedoms[f];
        const int at = freedom->body * ALEDG_BODY_VALUES + freedom->coordinate;
        bodies[at] =
            level->bodies[at] + (time - level->time) * level->bodies[at + ALEDG_BODY_COORDINATES];
    }
    return 0;
}

static void differentiate_prescribed_coordinates(const aledg_flow *flow, const double factors[2])
{
    const int count = flow->problem->body_count * ALEDG_BODY_VALUES;
    double *now = flow->step.level.bodies;
    const double *earlier = flow->earlier_bodies;
    for (int b = 0; b < flow->problem->body_count; b++)
        for (int i = 0, at = b * ALEDG_BODY_VALUES; i < ALEDG_BODY_COORDINATES; i++, at++)
            if (!flow->problem->bodies[b].free[i])
                now[at + ALEDG_BODY_COORDINATES] = factors[0] * (earlier[at] - now[at]) +
                                                   factors[1] * (earlier[count + at] - now[at]);
}

/* A backward difference over the steps changes its error with their order and size, and a wall's
 * acceleration, and so its load, would jump with each such change. This one spans a small part of
 * the step. It takes the displacement at the step's end, and leaves it there. */
static int differentiate_within_step(aledg_flow *flow, const aledg_doubles *displacement,
                                     aledg_error *error)
{
    const aledg_step *step = &flow->step;
    const double time = step->level.time, past[2] = {time - step->dt / 32, time - step->dt / 16};
    double rate = 0;
    const aledg_stencil stencil = aledg_backward_difference(2, time, past, &rate);
    const double factors[2] = {-rate * stencil.weight[0], -rate * stencil.weight[1]};
    for (int i = 0; i < 2; i++) {
        double *bodies = flow->earlier_bodies + i * flow->problem->body_count * ALEDG_BODY_VALUES;
        if (place_bodies(flow, past[i], bodies, error) ||
            aledg_motion_displace(&flow->motion, past[i], bodies, flow->work[i], error))
            return -1;
    }
    for (size_t at = 0; at < flow->size; at++)
        flow->grid_velocity[at] = factors[0] * (flow->work[0][at] - displacement[at]) +
                                  factors[1] * (flow->work[1][at] - displacement[at]);
    differentiate_prescribed_coordinates(flow, factors);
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
static bool looks_within_step(const aledg_flow *flow)
{
    const aledg_problem *problem = flow->problem;
    bool driven = false, prescribed = depends_on_time(problem->motion, 3);
    for (int c = 0; c < problem->condition_count; c++) {
        driven |= problem->conditions[c].driven;
        prescribed |= depends_on_time(problem->conditions[c].displacement, 3);
    }
    for (int b = 0; b < problem->body_count; b++)
        prescribed |= depends_on_time(problem->bodies[b].motion, ALEDG_BODY_COORDINATES);
    return problem->controls_error && !driven && (prescribed || aledg_steps_are_slow(flow));
}

int aledg_move_mesh(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->profile, ALEDG_IN_MOTION);
    const aledg_time_level *level = &flow->step.level;
    aledg_doubles *position = level->field[ALEDG_LEVEL_POSITION];
    const bool within = looks_within_step(flow);
    if (aledg_motion_displace(&flow->motion, level->time, level->bodies, position, error) ||
        (within && differentiate_within_step(flow, position, error)))
        return -1;
    aledg_update(flow->size, 1, flow->placement.unmoved, 1, position);
    if (!within) differentiate_over_steps(flow);
    return aledg_take_positions(flow, level->time, position, error);
}
