#include "flow/stages.h"

#include "space/field.h"
#include "space/jacobian.h"

enum { MOST_SUBSTEPS = 1000 };

/* Sub-steps that aledg chooses are in single precision. It leaves them where that would show. */
int aledg_substeps_init(aledg_flow *flow, aledg_error *error)
{
    aledg_substeps *self = &flow->substeps;
    aledg_grid *grid = flow->grid;
    const aledg_problem *problem = flow->problem;
    const bool is_chosen = aledg_chooses_substeps(problem);
    if (problem->substeps == 0 && !is_chosen) return 0;
    const aledg_space *space = is_chosen ? &grid->narrowed.space : &grid->space;
    const size_t size = (size_t)space->dimension * space->points;
    self->passing = aledg_grid_lend_work(grid);
    aledg_carrier_init(&self->carrier, space, grid->placement.moves, &self->passing);
    aledg_cargo_init(&self->cargo, space, problem->order * space->dimension, &grid->pool,
                     &self->passing);
    self->cargo.sources = is_chosen ? space->dimension : 0;
    self->kept = aledg_layout_allocate(space->layout, (problem->order - 1) * size, &grid->pool);
    for (int i = 0; is_chosen && i < problem->order; i++)
        self->source[i] = aledg_layout_allocate(space->layout, size, &grid->pool);
    if (aledg_agree_on_pool(grid->comm, &self->passing, error)) return -1;
    return aledg_substeps_boundary_init(flow, error);
}

/* Takes a level and the earlier ones, which are kept at its time, through the interval after it. */
static int carry_from(aledg_flow *flow, const aledg_carrier_source *source, int level,
                      aledg_error *error)
{
    aledg_substeps *self = &flow->substeps;
    const int count = flow->clock->bdf.count - level, d = flow->grid->space.dimension;
    self->cargo.fields = count * d;
    self->cargo.source = self->source[level];
    self->cargo.source_factor = aledg_interval_length(flow->clock, level) / self->time_unit;
    aledg_carry_clear_last(&self->carrier, &self->cargo);
    aledg_set_carrier(&self->carrier, source, level);
    const double needed = ceil(self->carrier.rate / aledg_substep_limit(flow->problem->degree));
    if (!(needed <= MOST_SUBSTEPS))
        return aledg_fail(error,
                          "the convection needs over %d sub-steps; reduce time.dt or time.cfl",
                          MOST_SUBSTEPS);
    const double longest = flow->step.long_steps.longest_substep;
    const double wanted =
        longest > 0 ? fmin(ceil(flow->clock->dt / longest), 3 * needed) : flow->problem->substeps;
    flow->step.substeps = (int)fmax(fmax(needed, wanted), 1);
    aledg_load_cargo(flow, source->velocity[level], count);
    aledg_set_inflow(flow, source, level);
    aledg_carry(&self->carrier, &self->cargo, flow->step.substeps);
    return 0;
}

/* out = the sum over the levels of of_carried cargo + of_source G, both as they are stored. */
ALEDG_KERNEL void combine(int d, const aledg_flow *flow, int count, const double *of_carried,
                          const double *of_source, int batch, aledg_doubles *out)
{
    const aledg_substeps *self = &flow->substeps;
    const int points = flow->grid->space.points, fields = self->cargo.fields;
    const aledg_share cargo = aledg_carried_share(flow, self->cargo.values, fields / d, batch);
    aledg_share source[ALEDG_MAX_LEVELS];
    for (int i = 0; of_source && i < count; i++)
        source[i] = aledg_carried_share(flow, self->source[i], 1, batch);
    for (int q = 0; q < points; q++) {
        aledg_doubles sum[3] = {0};
        for (int i = 0; i < count; i++)
            ALEDG_FOR_AXES (c, d) {
                sum[c] += of_carried[i] * aledg_share_get(cargo, q * fields + i * d + c);
                if (of_source) sum[c] += of_source[i] * aledg_share_get(source[i], q * d + c);
            }
        ALEDG_FOR_AXES (c, d) out[c * points + q] = sum[c];
    }
}

void aledg_sum_carried(const aledg_flow *flow, const aledg_stencil *stencil, aledg_doubles *out)
{
    const aledg_substeps *self = &flow->substeps;
    const int d = flow->grid->space.dimension;
    double of_carried[ALEDG_MAX_LEVELS], of_source[ALEDG_MAX_LEVELS], weight = 0;
    for (int i = stencil->count - 1; i >= 0; i--) {
        weight += of_carried[i] = self->unit * stencil->weight[i];
        of_source[i] = -weight * aledg_interval_length(flow->clock, i) / self->time_unit;
    }
    for (int batch = 0; batch < flow->grid->layout.batches; batch++)
        ALEDG_IN_DIMENSION(d, combine, flow, stencil->count, of_carried,
                           !self->source[0] ? NULL : of_source, batch,
                           out + (size_t)batch * d * flow->grid->space.points);
}

/* Powers of two leave the digits alone. Floats would lose a flow that has changed its size by far.
 */
static void choose_units(aledg_flow *flow)
{
    aledg_substeps *self = &flow->substeps;
    const double speed = sqrt(2 * flow->measures->energy) + flow->largest_speed;
    const double unit = isnormal(speed) ? exp2(logb(speed)) : 1;
    if (self->source[0] && !(fabs(log2(unit / self->unit)) < 40)) {
        self->kept_count = 0;
        self->has_source = false;
    }
    if (self->kept_count == 0 && !self->has_source) {
        self->unit = self->source[0] ? unit : 1;
        self->time_unit = exp2(logb(flow->clock->dt));
    }
    const aledg_space *space = self->carrier.space;
    for (int i = 0; self->source[0] && !self->has_source && i < flow->problem->order; i++)
        aledg_zero((size_t)space->layout->batches * space->dimension * space->points,
                   (aledg_words *)self->source[i]);
}

int aledg_carry_history(aledg_flow *flow, aledg_error *error)
{
    aledg_substeps *self = &flow->substeps;
    const aledg_stencil *bdf = &flow->clock->bdf;
    aledg_carrier_source source = {.path = flow->path};
    for (int i = 0; i < bdf->count; i++)
        source.velocity[i] = flow->history.level[i].field[ALEDG_LEVEL_VELOCITY];
    if (aledg_find_given_levels(flow, &source, error)) return -1;
    choose_units(flow);
    aledg_pool_spoil(&self->passing);
    const bool is_kept = self->kept_count >= bdf->count - 1;
    for (int level = is_kept ? 0 : bdf->count - 1; level >= 0; level--) {
        if (carry_from(flow, &source, level, error)) return -1;
        if (level > 0) aledg_keep_cargo(flow, bdf->count - level);
    }
    aledg_grid_take_back_work(flow->grid);
    if (!is_kept) self->kept_count = 0; /* the next try may have another flow to carry them */
    aledg_sum_carried(flow, bdf, aledg_predicted(flow));
    return 0;
}

/* G gains a share of what the force at the new level had beyond it. At a quarter, it rings. */
ALEDG_KERNEL void follow_force(int d, aledg_flow *flow)
{
    aledg_substeps *self = &flow->substeps;
    const aledg_stencil *bdf = &flow->clock->bdf;
    const int points = flow->grid->space.points;
    const double share = 0.15 * flow->clock->rate * self->time_unit, scale = share / self->unit;
    double of_carried[ALEDG_MAX_LEVELS];
    for (int i = 0; i < bdf->count; i++) of_carried[i] = -share * bdf->weight[i];
    const aledg_doubles *velocity = flow->history.level[0].field[ALEDG_LEVEL_VELOCITY];
    aledg_doubles *sum = flow->grid->space.scratch;
    void *next = self->source[flow->problem->order - 1];
    for (int batch = 0; batch < flow->grid->layout.batches; batch++, velocity += d * points) {
        const aledg_share from = aledg_carried_share(flow, self->source[0], 1, batch),
                          to = aledg_carried_share(flow, next, 1, batch);
        combine(d, flow, bdf->count, of_carried, NULL, batch, sum);
        for (int q = 0; q < points; q++)
            ALEDG_FOR_AXES (c, d)
                aledg_share_set(to, q * d + c,
                                aledg_share_get(from, q * d + c) +
                                    (scale * velocity[c * points + q] + sum[c * points + q]));
    }
    for (int i = flow->problem->order - 1; i > 0; i--) self->source[i] = self->source[i - 1];
    self->source[0] = next;
}

void aledg_substeps_accept(aledg_flow *flow)
{
    aledg_substeps *self = &flow->substeps;
    self->taken = flow->step.is_carried ? flow->step.substeps : 0;
    self->has_source = flow->step.is_carried && self->source[0];
    if (self->has_source) ALEDG_IN_DIMENSION(flow->grid->space.dimension, follow_force, flow);
    self->kept_count = 0;
    if (flow->step.is_carried)
        aledg_keep_cargo(flow, aledg_at_most(flow->clock->bdf.count, flow->problem->order - 1));
}
