#include "flow/stages.h"

#include "space/field.h"
#include "space/share.h"

enum { MOST_SUBSTEPS = 1000 };

/* Sub-steps that aledg chooses are in single precision. It leaves them where that would show. */
int aledg_substeps_init(aledg_flow *flow, aledg_error *error)
{
    aledg_substeps *self = &flow->substeps;
    aledg_grid *grid = flow->grid;
    const aledg_problem *problem = flow->problem;
    const bool is_chosen = problem->relaxes_cfl && problem->convection == ALEDG_EXPLICIT;
    if (problem->substeps == 0 && !is_chosen) return 0;
    if (is_chosen)
        aledg_space_init(&self->single_space, &grid->float_layout, problem->degree, &grid->pool);
    const aledg_space *space = is_chosen ? &self->single_space : &grid->space;
    aledg_carrier_init(&self->carrier, space, grid->placement.moves, &grid->pool);
    aledg_cargo_init(&self->cargo, space, problem->order * space->dimension,
                     is_chosen ? space->dimension : 0, &grid->pool);
    for (int i = 0; i < problem->order; i++) {
        self->tried[i] = aledg_grid_allocate(grid, grid->size);
        if (is_chosen) self->source[i] = aledg_grid_allocate(grid, grid->size);
        if (i > 0) self->kept[i - 1] = aledg_grid_allocate(grid, grid->size);
    }
    return aledg_substeps_boundary_init(flow, error);
}

static aledg_share cargo_of(const aledg_flow *flow, int batch)
{
    const aledg_substeps *self = &flow->substeps;
    return aledg_share_of(self->carrier.space->layout, batch, self->cargo.values,
                          (size_t)flow->grid->space.points * self->cargo.fields);
}

static void load(const aledg_flow *flow, const aledg_doubles *const *velocities)
{
    const int d = flow->grid->space.dimension, points = flow->grid->space.points,
              fields = flow->substeps.cargo.fields;
    const double scale = 1 / flow->substeps.unit;
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        const aledg_share cargo = cargo_of(flow, batch);
        for (int f = 0; f < fields; f++) {
            const aledg_doubles *in = velocities[f / d] + ((size_t)batch * d + f % d) * points;
            for (int q = 0; q < points; q++) aledg_share_set(cargo, q * fields + f, scale * in[q]);
        }
    }
}

static void load_source(const aledg_flow *flow, int level)
{
    const aledg_substeps *self = &flow->substeps;
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    const double scale =
        (aledg_interval_end(flow->clock, level) - flow->clock->past[level]) / self->unit;
    const aledg_doubles *in = self->source[level];
    for (int batch = 0; in && batch < flow->grid->layout.batches; batch++) {
        const aledg_share source = aledg_share_of(self->carrier.space->layout, batch,
                                                  self->cargo.source, (size_t)points * d);
        for (int c = 0; c < d; c++)
            for (int q = 0; q < points; q++) aledg_share_set(source, q * d + c, scale * *in++);
    }
}

static void unload(const aledg_flow *flow, aledg_doubles *const *velocities)
{
    const int d = flow->grid->space.dimension, points = flow->grid->space.points,
              fields = flow->substeps.cargo.fields;
    const double unit = flow->substeps.unit;
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        const aledg_share cargo = cargo_of(flow, batch);
        for (int f = 0; f < fields; f++) {
            aledg_doubles *out = velocities[f / d] + ((size_t)batch * d + f % d) * points;
            for (int q = 0; q < points; q++) out[q] = unit * aledg_share_get(cargo, q * fields + f);
        }
    }
}

/* Takes a level and the earlier ones, which stand at its time, through the interval after it. */
static int carry_from(aledg_flow *flow, const aledg_carrier_source *source, int level,
                      aledg_doubles *const *earlier, aledg_error *error)
{
    aledg_substeps *self = &flow->substeps;
    const int count = flow->clock->bdf.count - level;
    const aledg_doubles *fields[ALEDG_MAX_LEVELS] = {source->velocity[level]};
    for (int i = 1; i < count; i++) fields[i] = earlier[i - 1];
    aledg_set_carrier(&self->carrier, source, level);
    const double needed = ceil(self->carrier.rate / aledg_substep_limit(flow->problem->degree));
    if (!(needed <= MOST_SUBSTEPS))
        return aledg_fail(error,
                          "the convection needs over %d sub-steps; reduce time.dt or time.cfl",
                          MOST_SUBSTEPS);
    const double longest = flow->step.long_steps.longest_substep;
    const double wanted =
        longest > 0 ? fmin(ceil(flow->clock->dt / longest), 3 * needed) : flow->problem->substeps;
    const int substeps = (int)fmax(fmax(needed, wanted), 1);
    self->cargo.fields = count * flow->grid->space.dimension;
    load(flow, fields);
    load_source(flow, level);
    aledg_set_inflow(flow, source, level, fields);
    aledg_carry(&self->carrier, &self->cargo, substeps);
    unload(flow, self->tried + level);
    flow->step.substeps = substeps;
    return 0;
}

void aledg_sum_carried(const aledg_flow *flow, const aledg_stencil *stencil, aledg_doubles *out)
{
    const aledg_substeps *self = &flow->substeps;
    const aledg_doubles *terms[2 * ALEDG_MAX_LEVELS];
    double factors[2 * ALEDG_MAX_LEVELS], weight = 0;
    for (int i = stencil->count - 1; i >= 0; i--) {
        terms[i] = self->tried[i];
        weight += factors[i] = stencil->weight[i];
        terms[stencil->count + i] = self->source[i];
        factors[stencil->count + i] =
            -weight * (aledg_interval_end(flow->clock, i) - flow->clock->past[i]);
    }
    aledg_combine(flow->grid->size, self->source[0] ? 2 * stencil->count : stencil->count, factors,
                  terms, out);
}

int aledg_carry_history(aledg_flow *flow, aledg_error *error)
{
    aledg_substeps *self = &flow->substeps;
    const aledg_stencil *bdf = &flow->clock->bdf;
    aledg_carrier_source source = {.path = flow->path};
    for (int i = 0; i < bdf->count; i++)
        source.velocity[i] = flow->history.level[i].field[ALEDG_LEVEL_VELOCITY];
    if (aledg_find_given_levels(flow, &source, error)) return -1;
    const double speed = sqrt(2 * flow->measures->energy) + flow->largest_speed;
    self->unit = isnormal(speed) ? exp2(logb(speed)) : 1;

    const bool is_kept = self->kept_count >= bdf->count - 1;
    for (int i = 0; self->source[0] && !self->has_source && i < flow->problem->order; i++)
        aledg_zero(flow->grid->size, self->source[i]);
    for (int level = is_kept ? 0 : bdf->count - 1; level >= 0; level--)
        if (carry_from(flow, &source, level, is_kept ? self->kept : self->tried + level + 1, error))
            return -1;
    aledg_sum_carried(flow, bdf, aledg_predicted(flow));
    return 0;
}

/* G gains a share of what the force at the new level had beyond it. At a quarter, it rings. */
static void follow_force(aledg_flow *flow)
{
    aledg_substeps *self = &flow->substeps;
    const aledg_stencil *bdf = &flow->clock->bdf;
    const double share = 0.15 * flow->clock->rate;
    const aledg_doubles *terms[ALEDG_MAX_LEVELS + 2] = {
        self->source[0], flow->history.level[0].field[ALEDG_LEVEL_VELOCITY]};
    double factors[ALEDG_MAX_LEVELS + 2] = {1, share};
    for (int i = 0; i < bdf->count; i++) {
        terms[2 + i] = self->tried[i];
        factors[2 + i] = -share * bdf->weight[i];
    }
    aledg_doubles *next = self->source[flow->problem->order - 1];
    aledg_combine(flow->grid->size, 2 + bdf->count, factors, terms, next);
    for (int i = flow->problem->order - 1; i > 0; i--) self->source[i] = self->source[i - 1];
    self->source[0] = next;
}

void aledg_substeps_accept(aledg_flow *flow)
{
    aledg_substeps *self = &flow->substeps;
    self->taken = flow->step.is_carried ? flow->step.substeps : 0;
    self->has_source = flow->step.is_carried && self->source[0];
    if (self->has_source) follow_force(flow);
    self->kept_count =
        flow->step.is_carried ? aledg_at_most(flow->clock->bdf.count, flow->problem->order - 1) : 0;
    for (int i = 0; i < self->kept_count; i++) {
        aledg_doubles *spare = self->kept[i];
        self->kept[i] = self->tried[i];
        self->tried[i] = spare;
    }
}
