/* Where a fluid thins, Newton's step from too large a shear lands far beyond zero, and pseudo-time
 * hardly holds it back in so stiff a place. But the viscous term is the gradient of a convex
 * function. So the step d ends where the residual has no more part along it:
 *
 *     d . (R(x + s d) - R(x) - s J d) + (s - 1) d . (J + rate M) d = 0,  in the velocity. */
#include "steady/private.h"

#include "base/parallel.h"
#include "flow/mending.h"
#include "space/field.h"

static double along_change(const aledg_steady *steady, const aledg_doubles *residual)
{
    return aledg_sum(steady->grid->comm, aledg_dot(steady->grid->size, steady->change, residual));
}

/* d . (R(x + s d) - R(x)), or NaN where that is undefined. */
static double rise_at(aledg_steady *steady, const aledg_doubles *direction, double s)
{
    aledg_combine(steady->size, 2, (const double[]){1, s},
                  (const aledg_doubles *[]){steady->x, direction}, steady->shifted);
    if (aledg_steady_residual(steady, steady->shifted, steady->right_side, &(aledg_error){{0}}))
        return NAN;
    aledg_update(steady->grid->size, -1, steady->residual, 1, steady->right_side);
    return along_change(steady, steady->right_side);
}

void aledg_stop_overshoot(aledg_steady *steady)
{
    enum { BISECTIONS = 4 };
    const aledg_grid *grid = steady->grid;
    aledg_doubles *direction = steady->krylov;
    aledg_zero(steady->size, direction);
    aledg_copy(grid->size, steady->change, direction);
    aledg_steady_product(steady, direction, steady->right_side);
    const double whole = along_change(steady, steady->right_side);
    aledg_steady_add_mass(steady, -steady->rate, direction, steady->right_side);
    const double inertia = whole - along_change(steady, steady->right_side);
    if (!(whole > 0 && rise_at(steady, direction, 1) + inertia > 1.2 * whole)) return;
    double s = 0.5;
    for (int i = 0; i < BISECTIONS; i++)
        s += ldexp(rise_at(steady, direction, s) + s * inertia > whole ? -1 : 1, -2 - i);
    aledg_update(steady->size, s, steady->change, 0, steady->change);
    aledg_scale_amounts(steady->flow, s);
}
