#include "flow/stages.h"

/* Of the time in which the flow passes a body or an inlet. A wake or a jet then swings by at most
 * half a radian in a step, which BDF3 does not damp. */
static const double passing_share = 0.2;

bool aledg_inverse_fits(const aledg_flow *flow)
{
    const aledg_grid *grid = flow->grid;
    const double unknowns =
        grid->space.dimension * grid->space.points + grid->pressure_space.points;
    const double bytes =
        aledg_system_inverse_bytes(&grid->space, 0) + 2 * ALEDG_RESTART * unknowns * sizeof(double);
    return bytes < flow->memory_per_cell / 2;
}

static double passing_time(const aledg_flow *flow)
{
    return flow->smallest_length / flow->step.measured.speed;
}

/* The error of a wave adds up while it lasts, and is forgotten sooner than the wave dies away. */
static void follow_change(aledg_flow *flow, const aledg_change *found)
{
    aledg_implicit_steps *self = &flow->step.implicit_steps;
    const double dt = flow->clock->dt, since = flow->clock->time - self->looked;
    const double rate = found->size / dt, turn = fmin(sqrt(found->gap / found->size), 1);
    self->radians = (self->radians + turn * since / dt) / (1 + since * found->forgetting);
    if (rate < self->rate) self->radians *= pow(rate / self->rate, 4);
    self->rate = rate;
}

/* A weak wave errs by a few times the accuracy of its own size, down to round-off. */
static double accurate_step(const aledg_flow *flow, const aledg_change *found)
{
    const double accuracy = flow->problem->accuracy;
    const double memory = fmin(1 + flow->step.implicit_steps.radians, 100);
    const double bearable = 10 * accuracy * found->changing / memory + 1e-11;
    const double passing =
        passing_share * cbrt(accuracy / ALEDG_USUAL_ACCURACY) * passing_time(flow);
    return fmin(flow->clock->dt * cbrt(bearable / found->gap), passing);
}

/* Work per unit of time, in explicit steps, of which a sub-step is a small part. Where a corner is
 * singular, sub-steps shift the flow whenever they change, so a flow that is settling cannot count
 * on them. */
static double explicit_work(const aledg_flow *flow, bool is_driven)
{
    const aledg_implicit_steps *self = &flow->step.implicit_steps;
    const double limit = aledg_explicit_step(flow), dt = flow->clock->dt;
    const bool is_on = self->longest > 0;
    if (!is_on && !flow->step.is_carried) return 1 / dt;
    if (!is_driven && self->rate * passing_time(flow) < (is_on ? 0.2 : 0.04)) return 1 / limit;
    const double carried = 1.5 / fmin(dt, ALEDG_MOST_COURANT / flow->courant_rate) + 0.12 / limit;
    /* A switch shows in the loads, so sub-steps that serve well give way to a clear gain only. */
    return fmin(1 / limit, carried) / (is_on ? 1 : 3);
}

/* As far as the estimate and the case would let implicit steps grow. */
static double likely_step(const aledg_flow *flow)
{
    const aledg_problem *problem = flow->problem;
    const aledg_clock *clock = flow->clock;
    return fmin((clock->past[0] - clock->past[1]) * cbrt(problem->accuracy / (2 * clock->error)),
                fmin(problem->dt_max, problem->interval > 0 ? problem->interval : INFINITY));
}

/* Each trial of sub-steps stirs the flow for a while, so only the calm spells count towards a
 * switch. That stirs it too, and the steps get the time to recover. */
static bool settle_account(aledg_implicit_steps *self, double saved, double step_cost)
{
    const double to_switch = 20 * step_cost * (1 + self->regrets), to_recover = 80 * step_cost;
    if (self->longest > 0) {
        self->credit = fmin(fmax(self->credit + saved, 0), to_recover);
        if (self->credit == 0) self->regrets = 2 * self->regrets + 1;
        return self->credit > 0;
    }
    self->credit += fmax(saved, 0);
    if (self->credit < to_switch) return false;
    self->credit = to_recover;
    return true;
}

void aledg_review_implicit_steps(aledg_flow *flow, const aledg_change *found)
{
    const aledg_clock *clock = flow->clock;
    aledg_implicit_steps *self = &flow->step.implicit_steps;
    if (flow->problem->scalar_count > 0 || !aledg_inverse_fits(flow)) return;
    const double step_cost = flow->grid->space.dimension == 2 ? 8 : 25;
    follow_change(flow, found);
    const double longest = accurate_step(flow, found);
    const double dt = self->longest > 0 ? clock->dt : fmin(longest, likely_step(flow));
    const double saved =
        (clock->time - self->looked) * (explicit_work(flow, found->is_driven) - step_cost / dt);
    self->looked = clock->time;
    self->longest = settle_account(self, saved, step_cost) ? fmax(longest, 0.8 * clock->dt) : 0;
}
