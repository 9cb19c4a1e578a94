#include "flow/stages.h"

#include "solver/gmres.h"
#include "space/field.h"

/* Of the viscous solve. */
static const double hopeless_condition = 1e5;

enum { STEPS_PER_LOOK = 32 };

/* Steps that their error holds far below the Courant limit keep changing, and the penalty terms
 * hardly act in them. Then the leak that the mesh causes matters too: it goes with dt, so each
 * change of dt stirs the pressure. */
static bool can_leak(const aledg_flow *flow)
{
    if (flow->problem->chooses_scheme && aledg_steps_are_slow(flow) &&
        aledg_steps_since_start(flow->clock) > STEPS_PER_LOOK)
        return true;
    return (flow->grid->conditions.has_boundary || flow->problem->viscosity_formula) &&
           aledg_viscous_condition(flow) > ALEDG_HARMLESS_CONDITION;
}

static bool is_due(const aledg_flow *flow)
{
    const aledg_splitting *last = &flow->history.splitting;
    const bool is_large = last->leak > 3 * ALEDG_USUAL_ACCURACY;
    return is_large || last->scheme == ALEDG_COUPLED ||
           flow->clock->steps >= last->step + STEPS_PER_LOOK || flow->clock->dt > 1.25 * last->dt;
}

/* |grad L^-1 div u|^2 = (div u, L^-1 div u), and one cycle is a good enough inverse. */
static double measure_leak(aledg_flow *flow, const aledg_doubles *velocity)
{
    aledg_doubles *divergence = flow->grid->residual, *potential = flow->grid->work[0];
    aledg_velocity_divergence(&flow->coupling, 1, velocity, flow->boundary.flux, divergence);
    if (!flow->grid->conditions.pressure_fixed)
        aledg_balance(&flow->grid->pressure_geometry, divergence);
    double squares[2] = {aledg_weighted_square(&flow->grid->pressure_space, 1,
                                               flow->grid->pressure_geometry.inverse_mass,
                                               divergence),
                         aledg_weighted_square(&flow->grid->space, flow->grid->space.dimension,
                                               flow->grid->geometry.mass, velocity)};
    MPI_Allreduce(MPI_IN_PLACE, squares, 2, MPI_DOUBLE, MPI_SUM, flow->grid->comm);
    if (!(squares[0] > 0)) return 0;
    aledg_multigrid_cycle(flow->pressure_multigrid, flow->grid->pressure_space.points, divergence,
                          sqrt(squares[0] * flow->grid->geometry.total_volume), 1, potential);
    const double leak =
        aledg_sum(flow->grid->comm, aledg_dot(flow->grid->pressure_size, divergence, potential));
    const double least = aledg_negligible_speed(flow);
    return sqrt(fabs(leak) /
                (squares[1] + fabs(leak) + least * least * flow->grid->geometry.total_volume));
}

void aledg_watch_leak(aledg_flow *flow, const aledg_doubles *velocity)
{
    aledg_splitting *splitting = &flow->step.splitting;
    if (!can_leak(flow)) {
        *splitting =
            (aledg_splitting){.scheme = splitting->scheme, .switched = splitting->switched};
    } else if (is_due(flow)) {
        *splitting = (aledg_splitting){splitting->scheme, measure_leak(flow, velocity),
                                       flow->clock->dt, flow->clock->steps, splitting->switched};
    }
}

/* Splitting shortens steps that are barely out of the slow range, and so sends them back into it.
 */
static bool is_lively(const aledg_flow *flow)
{
    const bool is_early = flow->problem->controls_error &&
                          flow->clock->steps < flow->history.splitting.switched + STEPS_PER_LOOK;
    return !aledg_steps_are_slow(flow) &&
           !(is_early && flow->courant_rate * flow->clock->dt < flow->problem->cfl / 2);
}

/* The viscosity's gradient is explicit in the pressure's equation. Where that is steep and stiff,
 * it is what holds the steps back. */
static bool is_held_by_viscosity(const aledg_flow *flow)
{
    const double rate = aledg_diffusion_rate(flow->grid, flow->viscosity.numbers.roughest);
    return aledg_steps_are_slow(flow) && rate > 10 * ALEDG_HARMLESS_CONDITION * flow->clock->rate;
}

/* Splitting is tried again once the steps are far shorter, and whenever their number has doubled.
 */
aledg_scheme aledg_first_scheme(const aledg_flow *flow)
{
    const aledg_splitting *last = &flow->history.splitting;
    if (!flow->problem->chooses_scheme) return last->scheme;
    if (flow->history.implicit_steps.longest > 0 || aledg_outruns_explicit_convection(flow) ||
        is_held_by_viscosity(flow))
        return ALEDG_COUPLED;
    const double condition = aledg_viscous_condition(flow);
    if (flow->grid->conditions.has_boundary && condition > hopeless_condition) return ALEDG_COUPLED;
    const bool is_worth_a_try =
        condition < fmax(aledg_viscous_rate(flow) * last->dt / 8, ALEDG_HARMLESS_CONDITION) ||
        flow->clock->steps > 2 * last->step + STEPS_PER_LOOK;
    return is_worth_a_try && condition < hopeless_condition / 100 && is_lively(flow)
               ? ALEDG_DUAL_SPLITTING
               : last->scheme;
}

/* The leak of one step after coupled ones is less than it will be, hence the wide margin. Long
 * steps shorten by themselves. */
bool aledg_flow_rejects_scheme(const aledg_flow *flow)
{
    const aledg_splitting *now = &flow->step.splitting;
    const double margin = flow->history.splitting.scheme == ALEDG_COUPLED
                              ? 0.05
                              : (aledg_step_is_long(flow) ? 1 : 0.3);
    return flow->problem->chooses_scheme && now->scheme != ALEDG_COUPLED &&
           now->leak > margin * aledg_wanted_accuracy(flow->problem);
}

/* The coupled scheme keeps no changes for the split solves' guesses. */
static void forget_changes(const aledg_flow *flow)
{
    for (int i = 0; i < flow->clock->solved; i++) {
        aledg_doubles *const *field = flow->history.level[i].field;
        aledg_zero(flow->grid->size, field[ALEDG_LEVEL_PENALTY_CHANGE]);
        if (flow->history.momentum_is_whole)
            aledg_copy(flow->grid->size, field[ALEDG_LEVEL_VELOCITY],
                       field[ALEDG_LEVEL_MOMENTUM_CHANGE]);
        else
            aledg_zero(flow->grid->size, field[ALEDG_LEVEL_MOMENTUM_CHANGE]);
    }
}

/* Explicit convection is spared the work of keeping its state. */
static int use_convection(aledg_flow *flow, aledg_scheme scheme, aledg_error *error)
{
    aledg_convection *convection = &flow->convection;
    flow->step.convection = flow->problem->convection;
    flow->step.is_carried = flow->problem->substeps > 0;
    if (!flow->problem->relaxes_cfl || flow->problem->convection != ALEDG_EXPLICIT) return 0;
    const bool is_implicit = scheme == ALEDG_COUPLED && aledg_outruns_explicit_convection(flow);
    if (is_implicit && !flow->transport[0]) {
        flow->transport[0] = aledg_layout_allocate(
            &flow->grid->layout, flow->grid->space.dimension * convection->fine.points,
            &flow->grid->pool);
        flow->transport[1] = aledg_layout_allocate(
            &flow->grid->layout, convection->fine.surface_points, &flow->grid->pool);
        if (aledg_agree_on_pool(flow->grid->comm, &flow->grid->pool, error)) return -1;
    }
    flow->step.is_carried = !is_implicit && aledg_passes_courant_limit(flow);
    if (is_implicit) flow->step.convection = ALEDG_LINEARIZED;
    convection->linearization = is_implicit ? ALEDG_FROZEN_TRANSPORT : ALEDG_NO_LINEARIZATION;
    convection->cell_state = is_implicit ? flow->transport[0] : NULL;
    convection->face_state = is_implicit ? flow->transport[1] : NULL;
    return 0;
}

int aledg_use_scheme(aledg_flow *flow, aledg_scheme scheme, aledg_error *error)
{
    if (use_convection(flow, scheme, error)) return -1;
    flow->step.splitting.scheme = scheme;
    flow->step.splitting.switched = scheme == flow->history.splitting.scheme
                                        ? flow->history.splitting.switched
                                        : flow->clock->steps;
    if (scheme != ALEDG_COUPLED && flow->history.splitting.scheme == ALEDG_COUPLED)
        forget_changes(flow);
    if (flow->krylov || flow->problem->is_steady ||
        (scheme != ALEDG_COUPLED && flow->problem->convection == ALEDG_EXPLICIT &&
         !flow->problem->viscosity_formula))
        return 0;
    const size_t size = flow->grid->size + flow->grid->pressure_size;
    flow->krylov = aledg_gmres_allocate(size, &flow->grid->pool);
    flow->system_residual = aledg_pool_get(&flow->grid->pool, size, sizeof(aledg_doubles));
    return aledg_agree_on_pool(flow->grid->comm, &flow->grid->pool, error);
}

double aledg_flow_leak(const aledg_flow *flow)
{
    const aledg_splitting *splitting = &flow->history.splitting;
    return splitting->scheme == ALEDG_COUPLED ? 0 : splitting->leak;
}
