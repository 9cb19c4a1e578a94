/* The step of a scalar T with the diffusivity kappa. With a = gamma_0 / dt, the new w = u - u_G and
 * T* extrapolated with order J:
 *
 *     a T - kappa div grad T = BDF history + source(T*) - w . grad T*
 *
 * Beyond the Courant limit the convective term takes T itself. */
#include "scalar/private.h"

#include "base/parallel.h"
#include "space/field.h"

/* The first order amplifies all waves that diffusion does not damp. */
static bool is_explicit(const aledg_scalar_state *scalar)
{
    static const double stable_courant[ALEDG_MAX_ORDER + 1] = {0, 0, 0.4, 0.25};
    const aledg_scalars *all = scalar->all;
    const double dt = all->clock->dt, speed = all->carrier.speed;
    return dt * all->carrier.courant_rate <= stable_courant[all->problem->order] ||
           dt * speed * speed <= 0.31 * scalar->given->diffusivity;
}

static void from_history(const aledg_scalar_state *scalar, aledg_stencil stencil,
                         aledg_doubles *out)
{
    aledg_combine(scalar->all->size, stencil.count, stencil.weight,
                  (const aledg_doubles *const *)scalar->past, out);
}

/* In a closed vessel convection and the mesh's motion keep the mean. The discrete velocity has a
 * small divergence and does not, so its error is taken off again, evenly. */
static void keep_mean(const aledg_scalar_state *scalar, const aledg_doubles *convection,
                      aledg_doubles *history)
{
    const aledg_scalars *all = scalar->all;
    const aledg_grid *grid = all->grid;
    const aledg_scalar_sizes *sizes = &scalar->sizes;
    const size_t points = grid->space.points;
    const double reach = 1 / all->clock->rate;
    aledg_doubles sum = {0};
    for (size_t batch = 0, at = 0; batch < (size_t)grid->layout.batches; batch++) {
        aledg_doubles part = {0};
        for (; at < (batch + 1) * points; at++)
            part += grid->geometry.mass[at] * (history[at] - sizes->mean) - reach * convection[at];
        sum += part * aledg_layout_in_use(&grid->layout, (int)batch);
    }
    double excess = aledg_sum(grid->comm, aledg_lane_sum(sum)) / grid->geometry.total_volume;
    for (int i = 1; i < all->clock->bdf.count; i++)
        excess -= all->clock->bdf.weight[i] * (sizes->earlier_mean[i - 1] - sizes->mean);
    for (size_t at = 0; at < all->size; at++) history[at] -= excess;
}

/* The BDF history, with the convective term if that is explicit. Levels from an exact solution have
 * no mean. */
static void predict(const aledg_scalar_state *scalar, bool explicit, aledg_doubles *predicted)
{
    const aledg_scalars *all = scalar->all;
    const aledg_grid *grid = all->grid;
    const bool conserves = all->is_closed && all->clock->bdf.count <= all->clock->steps + 1;
    aledg_doubles *convection = grid->work[0];
    from_history(scalar, all->clock->bdf, predicted);
    if (!explicit && !conserves) return;
    aledg_zero(all->size, convection);
    aledg_add_transport(&all->transport, scalar->boundary.sign, scalar->boundary.value, 1,
                        scalar->offered, convection);
    if (conserves) keep_mean(scalar, convection, predicted);
    if (explicit)
        aledg_weigh(&grid->layout, 1, grid->space.points, -1 / all->clock->rate,
                    grid->geometry.inverse_mass, convection, 1, predicted);
    aledg_clear_spare_lanes(&grid->layout, grid->space.points, predicted);
}

/* A work vector has room for two scalars. The last one holds the carrier. */
int aledg_solve_scalar(aledg_scalar_state *scalar, aledg_error *error)
{
    aledg_scalars *all = scalar->all;
    const aledg_clock *clock = all->clock;
    const bool explicit = is_explicit(scalar), solves = !explicit || scalar->given->diffusivity > 0;
    aledg_doubles *source = all->grid->residual,
                  *predicted = solves ? all->grid->work[1] + all->size : scalar->tried;
    if (aledg_sample_scalar_data(scalar, clock->time, source, error)) return -1;
    predict(scalar, explicit, predicted);
    if (scalar->source.components) aledg_update(all->size, 1 / clock->rate, source, 1, predicted);
    if (!solves) return 0;
    from_history(scalar, clock->guess.count > 0 ? clock->guess : clock->explicit, scalar->tried);
    const int iterations = explicit ? aledg_solve_diffusion(scalar, predicted, error)
                                    : aledg_solve_transport(scalar, predicted, error);
    if (iterations < 0)
        return aledg_fail_in(error, "at a Courant number of %.3g",
                             all->carrier.courant_rate * clock->dt);
    all->tried_iterations += iterations;
    return 0;
}
