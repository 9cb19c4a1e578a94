#include "flow/stages.h"

#include "space/field.h"

/* The inverse outlives each step's system. */
static void apply(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_gmres_system *system = ((const aledg_flow *)self)->coupled.system;
    system->apply(system->self, in, out);
}

static void weigh(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_gmres_system *system = ((const aledg_flow *)self)->coupled.system;
    system->weigh(system->self, in, out);
}

static void take_residual(void *self, const aledg_doubles *x, aledg_doubles *out)
{
    const aledg_gmres_system *system = ((const aledg_flow *)self)->coupled.system;
    system->residual(system->self, x, out);
}

static int precondition(void *self, const aledg_doubles *in, aledg_doubles *out, aledg_error *error)
{
    aledg_flow *flow = self;
    (void)error;
    aledg_copy(flow->coupled.system->size, in, out);
    aledg_system_inverse_apply(flow->coupled.inverse, out);
    aledg_remove_mean_pressure(flow, out + flow->grid->size);
    flow->coupled.iterations++;
    return 0;
}

static int create(aledg_flow *flow, aledg_error *error)
{
    aledg_coupled_inverse *self = &flow->coupled;
    aledg_grid *grid = flow->grid;
    const aledg_system system = {2, self->fields, apply, flow, self->system->size};
    aledg_doubles *const scratch[2] = {aledg_grid_allocate(grid, system.size),
                                       aledg_grid_allocate(grid, system.size)};
    const aledg_segregation segregation = aledg_flow_segregation(flow, &self->point);
    self->inverse = aledg_system_inverse_create(&system, &segregation, scratch, &grid->pool);
    return aledg_agree_on_pool(grid->comm, &grid->pool, error);
}

/* The residual takes Newton's linearization to x. */
static int renew(aledg_flow *flow, const aledg_doubles *x, aledg_error *error)
{
    aledg_coupled_inverse *self = &flow->coupled;
    const double width = aledg_mean_cell_width(flow->grid);
    self->point = (aledg_linearization_point){x, flow->clock->rate};
    aledg_describe_flow_fields(flow, width * flow->clock->rate, width, flow->clock->rate,
                               self->fields);
    if (!self->inverse && create(flow, error)) return -1;
    take_residual(flow, x, flow->system_residual);
    flow->viscosity.is_local = true;
    const int status = aledg_system_inverse_renew(self->inverse, &self->wear, error);
    flow->viscosity.is_local = false;
    return status ? -1 : 0;
}

static int solve_by_inverse(aledg_flow *flow, aledg_tolerance goal, aledg_implicit_solve solve,
                            aledg_doubles *x, aledg_error *error)
{
    aledg_coupled_inverse *self = &flow->coupled;
    const aledg_gmres_system system = {
        flow->grid->comm, self->system->size,  flow, apply, precondition, weigh,
        take_residual,    .work = flow->krylov};
    const int most = goal.limit;
    for (bool renews = aledg_is_worn(&self->wear, 3);; renews = true) {
        if (renews && renew(flow, x, error)) return -1;
        const int before = self->iterations;
        goal.limit = aledg_wear_patience(&self->wear, goal.reduction);
        const int status = solve(&system, &goal, flow, x, error);
        aledg_wear_note(&self->wear, self->iterations - before, goal.reduction);
        if (status >= 0) return self->iterations;
        if (!renews || aledg_system_inverse_strengthen(self->inverse)) continue;
        goal.limit = most;
        return solve(&system, &goal, flow, x, error) < 0 ? -1 : self->iterations;
    }
}

/* Iterations per digit, from which on the inverse is the cheaper. */
static double most_pace(const aledg_flow *flow)
{
    return flow->grid->space.dimension == 2 ? 25 : 60;
}

int aledg_solve_coupled(aledg_flow *flow, const aledg_gmres_system *system, aledg_tolerance goal,
                        aledg_implicit_solve solve, aledg_doubles *x, aledg_error *error)
{
    aledg_coupled_inverse *self = &flow->coupled;
    const bool is_needed =
        aledg_step_is_implicit(flow) || (self->from_dt > 0 && flow->clock->dt >= self->from_dt);
    self->system = system;
    self->iterations = 0;
    if (!is_needed) {
        aledg_tolerance brief = goal;
        const bool has_choice = aledg_inverse_fits(flow);
        if (has_choice) brief.limit = (int)(most_pace(flow) * fmax(-log10(goal.reduction), 3));
        const int iterations = solve(system, &brief, flow, x, error);
        if (iterations >= 0 || !has_choice ||
            !isfinite(aledg_sum(system->comm, aledg_dot(system->size, x, x))))
            return iterations;
        self->iterations = brief.limit;
        self->from_dt = flow->clock->dt / 2;
    }
    return solve_by_inverse(flow, goal, solve, x, error);
}
