/* The linear systems of a scalar's step. */
#include "scalar/private.h"

#include "solver/cg.h"
#include "solver/diffusion.h"
#include "solver/gmres.h"
#include "space/field.h"

#include <float.h>

double aledg_diffusive_rate(const aledg_scalar_state *scalar)
{
    return aledg_diffusion_rate(scalar->all->grid, scalar->given->diffusivity);
}

aledg_helmholtz aledg_scalar_diffusion(const aledg_scalar_state *scalar, bool with_boundary_values)
{
    const aledg_grid *grid = scalar->all->grid;
    return (aledg_helmholtz){.space = &grid->space,
                             .coefficients = grid->geometry.diffusion,
                             .sign = scalar->boundary.sign,
                             .components = 1,
                             .mass_factor = scalar->all->clock->rate,
                             .diffusivity = scalar->given->diffusivity,
                             .value = with_boundary_values ? scalar->boundary.value : NULL,
                             .flux = with_boundary_values ? scalar->boundary.influx : NULL,
                             .transfer = scalar->boundary.transfer};
}

/* Whether the inverse mass is too weak a preconditioner; if so, prepares the multigrid. -1 on
 * failure. */
static int prepare_multigrid(aledg_scalar_state *scalar, double most_condition, aledg_error *error)
{
    const aledg_grid *grid = scalar->all->grid;
    const double rate = scalar->all->clock->rate;
    if (aledg_diffusive_rate(scalar) < most_condition * rate) return 0;
    if (!scalar->multigrid)
        scalar->multigrid = aledg_multigrid_create(&grid->geometry, &grid->float_layout,
                                                   scalar->boundary.sign, error);
    return !scalar->multigrid || aledg_multigrid_follow(scalar->multigrid, grid->position,
                                                        rate / scalar->given->diffusivity, error)
               ? -1
               : 1;
}

static void cycle(void *self, const aledg_doubles *residual, double norm, aledg_doubles *out)
{
    const aledg_scalar_state *scalar = self;
    aledg_multigrid_cycle(scalar->multigrid, scalar->all->grid->space.points, residual, norm,
                          1 / scalar->given->diffusivity, out);
}

/* The guess is an extrapolation, so its residual is of the size of the step's own error. The third
 * order has a smaller one, and the first steps have a poor guess. */
static aledg_tolerance choose_goal(const aledg_scalar_state *scalar)
{
    const aledg_scalars *all = scalar->all;
    const double tolerance = all->problem->tolerance > 0 ? all->problem->tolerance : 0.03;
    const int digits = 1 + (all->problem->order == 3) + 2 * (ALEDG_MAX_LEVELS - all->clock->solved);
    const double norm =
        hypot(scalar->sizes.mean, scalar->sizes.spread) * sqrt(all->grid->geometry.total_volume);
    return (aledg_tolerance){.name = scalar->given->name,
                             .reduction = fmax(tolerance * pow(10, -digits), 1e-13),
                             .floor = DBL_EPSILON * all->clock->rate * norm,
                             .limit = 5000};
}

static int solve_by_multigrid(aledg_scalar_state *scalar, const aledg_tolerance *goal,
                              const aledg_doubles *predicted, aledg_error *error)
{
    const aledg_grid *grid = scalar->all->grid;
    const aledg_helmholtz whole = aledg_scalar_diffusion(scalar, true),
                          homogeneous = aledg_scalar_diffusion(scalar, false);
    aledg_residual(aledg_helmholtz_operator(&whole), &grid->geometry, whole.mass_factor, predicted,
                   scalar->tried, grid->residual);
    const aledg_cg_system system = {
        .matrix = aledg_helmholtz_operator(&homogeneous),
        .geometry = &grid->geometry,
        .work = {grid->work[0], grid->work[0] + scalar->all->size, grid->work[1]}};
    return aledg_cg(&system, (aledg_preconditioner){cycle, scalar}, goal, grid->residual,
                    scalar->tried, error);
}

int aledg_solve_diffusion(aledg_scalar_state *scalar, const aledg_doubles *predicted,
                          aledg_error *error)
{
    const aledg_grid *grid = scalar->all->grid;
    const aledg_tolerance goal = choose_goal(scalar);
    const int stiff = prepare_multigrid(scalar, ALEDG_MOST_DIFFUSION_CONDITION, error);
    if (stiff) return stiff < 0 ? -1 : solve_by_multigrid(scalar, &goal, predicted, error);
    const aledg_helmholtz whole = aledg_scalar_diffusion(scalar, true);
    const size_t room = (size_t)2 * grid->float_layout.batches * grid->space.points;
    const aledg_diffusion_work work = {
        grid->residual, {grid->work[0], grid->work[0] + room, grid->work[1]}, 0};
    return aledg_diffuse(grid->diffusion, &whole, aledg_diffusive_rate(scalar) / whole.mass_factor,
                         &work, &goal, predicted, scalar->tried, error);
}

typedef struct {
    aledg_scalar_state *scalar;
    bool is_stiff, with_boundary_values;
} implicit_system;

static void weigh_by(const aledg_grid *grid, double factor, const aledg_doubles *weight,
                     const aledg_doubles *in, double keep, aledg_doubles *out)
{
    aledg_weigh(&grid->layout, 1, grid->space.points, factor, weight, in, keep, out);
}

static void apply_implicit(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const implicit_system *system = self;
    const aledg_scalar_state *scalar = system->scalar;
    const aledg_grid *grid = scalar->all->grid;
    const aledg_helmholtz helmholtz = aledg_scalar_diffusion(scalar, system->with_boundary_values);
    if (helmholtz.diffusivity > 0)
        aledg_helmholtz_double(&helmholtz, in, out, NULL);
    else
        weigh_by(grid, helmholtz.mass_factor, grid->geometry.mass, in, 0, out);
    aledg_add_transport(&scalar->all->transport, helmholtz.sign, helmholtz.value, 1, in, out);
}

static void weigh(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_grid *grid = ((const implicit_system *)self)->scalar->all->grid;
    weigh_by(grid, 1, grid->geometry.inverse_mass, in, 0, out);
}

static int precondition(void *self, const aledg_doubles *in, aledg_doubles *out, aledg_error *error)
{
    const implicit_system *system = self;
    (void)error;
    if (system->is_stiff)
        cycle(system->scalar, in, sqrt(system->scalar->all->grid->geometry.total_volume), out);
    else
        weigh(self, in, out);
    return 0;
}

int aledg_solve_transport(aledg_scalar_state *scalar, const aledg_doubles *predicted,
                          aledg_error *error)
{
    aledg_scalars *all = scalar->all;
    aledg_grid *grid = all->grid;
    if (!all->krylov) {
        all->krylov = aledg_gmres_allocate(all->size, &grid->pool);
        if (aledg_agree_on_pool(grid->comm, &grid->pool, error)) return -1;
    }
    const int stiff = prepare_multigrid(scalar, 10, error);
    if (stiff < 0) return -1;
    implicit_system self = {scalar, stiff, true};
    apply_implicit(&self, scalar->tried, grid->residual);
    weigh_by(grid, all->clock->rate, grid->geometry.mass, predicted, -1, grid->residual);
    self.with_boundary_values = false;
    const aledg_gmres_system system = {.comm = grid->comm,
                                       .size = all->size,
                                       .self = &self,
                                       .apply = apply_implicit,
                                       .precondition = precondition,
                                       .weigh = weigh,
                                       .work = all->krylov};
    const aledg_tolerance goal = choose_goal(scalar);
    return aledg_gmres(&system, &goal, grid->residual, scalar->tried, error);
}
