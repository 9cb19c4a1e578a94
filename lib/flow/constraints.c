/* The list of the constraints, and their numbers in the time levels. */
#include "flow/private.h"

#include "base/dense.h"
#include "mesh/isometry.h"

static void list_outlets(aledg_flow *flow)
{
    aledg_constraints *self = &flow->constraints;
    const aledg_conditions *conditions = &flow->grid->conditions;
    const int count = flow->problem->condition_count;
    bool has_plain_opening = false;
    for (int f = 0; f < conditions->count; f++)
        self->of_condition[conditions->faces[f].condition] = 1;
    MPI_Allreduce(MPI_IN_PLACE, self->of_condition, count, MPI_INT, MPI_MAX, flow->grid->comm);
    for (int c = 0; c < count; c++) {
        const aledg_condition *b = &flow->problem->conditions[c];
        const bool is_open = self->of_condition[c] && aledg_gives_pressure(b->type);
        self->of_condition[c] = is_open && aledg_has_resistance(b) ? self->count : -1;
        if (self->of_condition[c] >= 0)
            self->list[self->count++] = (aledg_constraint){.condition = c};
        else
            has_plain_opening |= is_open;
    }
    self->outlets = self->count;
    self->first_field = self->outlets > 0 && !has_plain_opening;
}

/* A pressure takes up all of a uniform force but its part along the periods. */
static int check_bulk(const aledg_flow *flow, aledg_error *error)
{
    const aledg_constraints *self = &flow->constraints;
    const aledg_constraint *bulk = self->list + self->outlets;
    const int n = self->count - self->outlets, d = flow->grid->space.dimension;
    double projector[9] = {0}, matrix[9], forces[3] = {1, M_SQRT2, M_PI};
    aledg_find_periods(&flow->grid->domain, false, projector);
    for (int e = 0; e < n * n; e++) matrix[e] = projector[bulk[e / n].axis * d + bulk[e % n].axis];
    if (aledg_solve_dense(n, matrix, forces) && aledg_length(forces) < 1e6) return 0;
    int worst = bulk[n - 1].axis;
    for (int i = 0; i < n; i++)
        if (projector[bulk[i].axis * (d + 1)] < 1e-6) worst = bulk[i].axis;
    return aledg_fail(error,
                      "%s: no uniform force can set this mean, as the mesh is not periodic along "
                      "%c%s; a duct with ends takes a boundary of type inflow",
                      aledg_formula_origin(flow->problem->bulk[worst]), "xyz"[worst],
                      projector[worst * (d + 1)] < 1e-6 ? "" : " by itself");
}

static void allocate(aledg_flow *flow)
{
    aledg_constraints *self = &flow->constraints;
    aledg_pool *pool = &flow->grid->pool;
    const size_t n = self->count;
    self->effects = aledg_pool_get(pool, n * n, sizeof(double));
    self->matrix = aledg_pool_get(pool, n * n, sizeof(double));
    self->defects = aledg_pool_get(pool, n, sizeof(double));
    self->amounts = aledg_pool_get(pool, n, sizeof(double));
    self->sums = aledg_pool_get(pool, n * ALEDG_OUTLET_SUMS, sizeof(double));
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++)
        flow->history.level[i].constraints =
            aledg_pool_get(pool, n, sizeof(aledg_constraint_level));
    flow->step.level.constraints = aledg_pool_get(pool, n, sizeof(aledg_constraint_level));
}

int aledg_constraints_init(aledg_flow *flow, aledg_error *error)
{
    aledg_constraints *self = &flow->constraints;
    aledg_grid *grid = flow->grid;
    const int conditions = flow->problem->condition_count;
    self->list = aledg_pool_get(&grid->pool, conditions + 3, sizeof *self->list);
    self->of_condition = aledg_pool_get(&grid->pool, conditions, sizeof *self->of_condition);
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error)) return -1;
    list_outlets(flow);
    for (int axis = 0; axis < grid->space.dimension; axis++)
        if (flow->problem->bulk[axis])
            self->list[self->count++] =
                (aledg_constraint){.condition = -1, .axis = axis, .area = 1};
    if (self->count > self->outlets && check_bulk(flow, error)) return -1;
    allocate(flow);
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error)) return -1;
    aledg_forget_outlets(flow);
    return 0;
}

void aledg_forget_outlets(const aledg_flow *flow)
{
    for (int level = 0; level < ALEDG_MAX_LEVELS; level++)
        for (int i = 0; i < flow->constraints.outlets; i++)
            flow->history.level[level].constraints[i].multiplier = NAN;
}

void aledg_keep_constraints(const aledg_flow *flow)
{
    for (int i = 0; i < flow->constraints.count; i++)
        flow->step.level.constraints[i] = flow->history.level[0].constraints[i];
}

/* The pressure's own guess has the same stencil, so that the two agree at the outlets. */
void aledg_guess_multipliers(const aledg_flow *flow)
{
    const aledg_stencil *stencil = &flow->clock->guess;
    aledg_keep_constraints(flow);
    for (int i = 0; i < flow->constraints.count; i++)
        for (int level = 1; level < stencil->count; level++)
            flow->step.level.constraints[i].multiplier +=
                stencil->weight[level] * (flow->history.level[level].constraints[i].multiplier -
                                          flow->history.level[0].constraints[i].multiplier);
}

double aledg_bulk_force(const aledg_flow *flow, int axis)
{
    const aledg_constraints *self = &flow->constraints;
    for (int i = self->outlets; i < self->count; i++)
        if (self->list[i].axis == axis) return flow->step.level.constraints[i].multiplier;
    return 0;
}

void aledg_register_constraints(aledg_registry *registry, aledg_flow *flow)
{
    static const char *const names[] = {"bulk_fx", "bulk_fy", "bulk_fz"};
    aledg_constraints *self = &flow->constraints;
    for (int axis = 0; axis < flow->grid->space.dimension; axis++)
        if (flow->problem->bulk[axis])
            aledg_register_column(registry,
                                  &(aledg_column){names[axis], "force that holds the bulk velocity",
                                                  ALEDG_PER_STEP, &self->recorded_force[axis], 0});
}

void aledg_accept_constraints(aledg_flow *flow)
{
    aledg_keep_constraints(flow);
    for (int axis = 0; axis < 3; axis++)
        flow->constraints.recorded_force[axis] = aledg_bulk_force(flow, axis);
}

void aledg_archive_constraints(aledg_flow *flow, aledg_archive *archive)
{
    const int count =
        flow->constraints.count * (int)(sizeof(aledg_constraint_level) / sizeof(double));
    if (count == 0) return;
    for (int i = 0; i < flow->clock->known; i++)
        aledg_archive_level(archive, "constraints", i, "of the outlets and the bulk velocity",
                            (double *)flow->history.level[i].constraints, count);
    archive->exchange(archive, "control_responses", "the step at which the responses were found",
                      (double *)&flow->responses.origin,
                      sizeof flow->responses.origin / sizeof(double));
    aledg_accept_constraints(flow);
}
