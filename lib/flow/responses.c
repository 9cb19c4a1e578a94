#include "flow/mending.h"
#include "flow/stages.h"

#include "space/field.h"

enum { STEPS_PER_RENEWAL = 100, MOST_ROUNDS = 6 };

static size_t level_size(const aledg_flow *flow)
{
    return flow->grid->size + flow->grid->pressure_size;
}

void aledg_responses_init(aledg_flow *flow)
{
    aledg_responses *self = &flow->responses;
    const int first = aledg_first_response(flow), count = aledg_constraint_count(flow);
    if (flow->problem->is_steady || first == count) return;
    self->fields = (aledg_doubles **)aledg_pool_get(&flow->grid->pool, count, sizeof(void *));
    self->base = aledg_grid_allocate(flow->grid, level_size(flow));
    for (int j = first; self->fields && j < count; j++)
        self->fields[j] = aledg_grid_allocate(flow->grid, level_size(flow));
}

static double mean_speed(const aledg_flow *flow, const aledg_doubles *velocity)
{
    const aledg_grid *grid = flow->grid;
    const double square =
        aledg_weighted_square(&grid->space, grid->space.dimension, grid->geometry.mass, velocity);
    return sqrt(aledg_sum(grid->comm, square) / grid->geometry.total_volume);
}

/* Inertia and the walls' drag resist a push. */
static double resistance(const aledg_flow *flow, double rate)
{
    return rate + aledg_wall_drag(flow);
}

static int find_response(aledg_flow *flow, aledg_scheme_step scheme, int index, double speed,
                         aledg_error *error)
{
    const aledg_responses *self = &flow->responses;
    double change = 0;
    const double former =
        aledg_nudge_multiplier(flow, index, speed * resistance(flow, flow->clock->rate), &change);
    const int status = scheme(flow, error);
    aledg_set_multiplier(flow, index, former);
    aledg_combine(
        level_size(flow), 2, (const double[]){1 / change, -1 / change},
        (const aledg_doubles *[]){flow->step.level.field[ALEDG_LEVEL_VELOCITY], self->base},
        self->fields[index]);
    return status;
}

/* From the scheme's result, which it then finds again with all that the step keeps of it. */
static int renew(aledg_flow *flow, aledg_scheme_step scheme, double speed, aledg_error *error)
{
    aledg_responses *self = &flow->responses;
    int status = 0;
    aledg_copy(level_size(flow), flow->step.level.field[ALEDG_LEVEL_VELOCITY], self->base);
    flow->step.more_digits++;
    for (int j = aledg_first_response(flow); status == 0 && j < aledg_constraint_count(flow); j++)
        status = find_response(flow, scheme, j, speed, error);
    flow->step.more_digits--;
    self->origin.rate = status ? 0 : flow->clock->rate;
    self->origin.steps = (double)flow->clock->steps;
    self->origin.scheme = flow->step.splitting.scheme;
    self->is_measured = false;
    return status ? -1 : scheme(flow, error);
}

/* About the part of the fluid that the walls hold back within a step. */
static double layer_share(const aledg_flow *flow, double rate)
{
    return sqrt(aledg_wall_drag(flow) / resistance(flow, rate));
}

/* A guess of the third order stays stable while the responses are wrong by less than a seventh. */
static bool is_stale(const aledg_flow *flow)
{
    const aledg_responses *self = &flow->responses;
    if (self->origin.rate == 0 || self->origin.scheme != flow->step.splitting.scheme) return true;
    const bool drifts = flow->grid->placement.moves || flow->problem->viscosity_formula ||
                        flow->step.convection != ALEDG_EXPLICIT;
    const double ratio = resistance(flow, flow->clock->rate) / resistance(flow, self->origin.rate);
    return fmax(ratio, 1 / ratio) > 4 ||
           fabs(layer_share(flow, flow->clock->rate) - layer_share(flow, self->origin.rate)) >
               0.04 ||
           (drifts && (double)flow->clock->steps >= self->origin.steps + STEPS_PER_RENEWAL);
}

static bool is_fresh(const aledg_flow *flow)
{
    return flow->responses.origin.rate == flow->clock->rate &&
           flow->responses.origin.steps == (double)flow->clock->steps;
}

static void measure_responses(aledg_flow *flow)
{
    aledg_responses *self = &flow->responses;
    if (self->is_measured && !flow->grid->placement.moves) return;
    for (int j = aledg_first_response(flow); j < aledg_constraint_count(flow); j++)
        aledg_measure_response(flow, j, self->fields[j]);
    self->is_measured = true;
}

/* Either field may be NULL. */
static void add_responses(const aledg_flow *flow, const double *amounts, double scale, double rise,
                          aledg_doubles *velocity, aledg_doubles *pressure)
{
    const aledg_grid *grid = flow->grid;
    for (int j = aledg_first_response(flow); j < aledg_constraint_count(flow); j++) {
        const aledg_doubles *response = flow->responses.fields[j];
        if (velocity) aledg_update(grid->size, scale * amounts[j], response, 1, velocity);
        if (pressure)
            aledg_update(grid->pressure_size, amounts[j], response + grid->size, 1, pressure);
    }
    if (pressure && rise != 0) aledg_raise_pressure(flow, rise, pressure);
}

/* What the next guesses and the loads come from is mended too. `moved` gets about the largest speed
 * that this has added. */
static int mend(aledg_flow *flow, double *moved, aledg_error *error)
{
    const aledg_constraints *all = &flow->constraints;
    aledg_doubles *const *field = flow->step.level.field;
    const double scale =
        resistance(flow, flow->responses.origin.rate) / resistance(flow, flow->clock->rate);
    const double *amounts = aledg_find_amounts(flow, scale, error);
    if (!amounts) return -1;
    const double rise = aledg_adjust_multipliers(flow);
    add_responses(flow, amounts, scale, rise, field[ALEDG_LEVEL_VELOCITY],
                  field[ALEDG_LEVEL_PRESSURE]);
    add_responses(flow, amounts, scale, rise,
                  flow->history.momentum_is_whole ? field[ALEDG_LEVEL_MOMENTUM_CHANGE] : NULL,
                  field[ALEDG_LEVEL_PRESSURE_CHANGE]);
    if (flow->exchanged.is_known)
        add_responses(flow, amounts, scale, rise, flow->exchanged.velocity,
                      flow->exchanged.pressure);
    *moved = 0;
    for (int j = all->first_field; j < all->count; j++)
        *moved = fmax(*moved, fabs(scale * amounts[j] * all->effects[j * all->count + j]) /
                                  all->list[j].area);
    return 0;
}

/* A large mending carries the responses' errors, so the step is then solved again, from guesses
 * that are as far off. */
int aledg_solve_constrained(aledg_flow *flow, aledg_scheme_step scheme, aledg_error *error)
{
    const aledg_doubles *velocity = flow->step.level.field[ALEDG_LEVEL_VELOCITY];
    const bool has_fields = flow->responses.fields;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        double defect = 0, moved = 0;
        if (scheme(flow, error) || aledg_find_defects(flow, velocity, &defect, error)) return -1;
        const double speed = has_fields ? fmax(mean_speed(flow, velocity), defect) : 0;
        if (has_fields && !isnormal(speed)) return 0; /* at rest, or blown up */
        if (has_fields && (is_stale(flow) || (round == 1 && !is_fresh(flow))) &&
            (renew(flow, scheme, 0.1 * speed, error) ||
             aledg_find_defects(flow, velocity, &defect, error)))
            return -1;
        measure_responses(flow);
        if (mend(flow, &moved, error)) return -1;
        if (moved <= aledg_wanted_accuracy(flow->problem) * speed) return 0;
        aledg_flow_tighten_solves(flow);
    }
    return aledg_fail(error,
                      "the outlets' pressures or the bulk force do not converge; reduce time.dt");
}
