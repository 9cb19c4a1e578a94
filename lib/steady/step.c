/* Pseudo-transient continuation. An iteration is one linearized backward step,
 *
 *     (rate M + J) change = -R(x),
 *
 * as long as its linearization holds. So it follows the flow from rest while that develops, and
 * turns into Newton's method as the rate falls away. */
#include "steady/private.h"

#include "space/field.h"

enum { MOST_TRIES = 25, MOST_FAILED_SOLVES = 4 };

/* The nonlinearity that steps aim at, and the most that one may have. */
static const double aim = 0.35, most = 1.2;

double aledg_steady_tolerance(const aledg_steady *steady)
{
    return steady->problem->tolerance > 0 ? steady->problem->tolerance : 1e-6;
}

double aledg_last_rate(const aledg_steady *steady)
{
    return 1e-4 * aledg_slowest_rate(steady);
}

/* Some cells in a step; and where nothing moves yet, as long as diffusion takes. */
static double first_rate(const aledg_steady *steady)
{
    const double speed = fmax(aledg_flow_given_speed(steady->flow),
                              aledg_part_size(steady, ALEDG_VELOCITY_PART, steady->x));
    return fmax(0.1 * speed / aledg_usual_cell_width(steady), aledg_slowest_rate(steady));
}

/* The nonlinearity grows as the square of a short step, and ever less as steps outlast the flow's
 * own times. */
static double next_rate(const aledg_steady *steady)
{
    const aledg_pseudo_time *time = &steady->time;
    if (time->rate == 0) return first_rate(steady);
    const double excess = time->nonlinearity / aim;
    const double rate = time->rate * fmax(pow(excess, excess < 1 ? 0.8 : 0.5), 1e-3);
    return rate > (excess < 1e-3 ? 10 : 1e-4) * aledg_slowest_rate(steady)
               ? rate
               : aledg_last_rate(steady);
}

/* R(x + change) - R(x) - J change, against R(x), as the changes that the two call for. */
static double measure_nonlinearity(aledg_steady *steady, double called_for, aledg_error *error)
{
    aledg_doubles *missed = steady->right_side, *moved = steady->krylov;
    const double size = aledg_relative_size(steady, steady->change);
    if (size < 1e-5) return size;
    aledg_steady_product(steady, steady->change, missed);
    aledg_steady_add_mass(steady, -steady->rate, steady->change, missed);
    aledg_combine(steady->size, 2, (const double[2]){1, 1},
                  (const aledg_doubles *const[2]){steady->x, steady->change}, steady->shifted);
    if (aledg_steady_residual(steady, steady->shifted, moved, error)) return INFINITY;
    for (size_t at = 0; at < steady->size; at++) missed[at] += steady->residual[at] - moved[at];
    aledg_inverse_apply(steady, missed);
    aledg_error_set(error, "even the shortest steps are far from linear");
    return aledg_relative_size(steady, missed) / called_for;
}

/* No further than the nonlinearity lets it matter, or than the tolerance asks. */
static double choose_reduction(const aledg_steady *steady, double called_for)
{
    const double enough = fmin(0.003 * aledg_steady_tolerance(steady) / called_for, 0.2);
    return fmax(fmin(0.3 * called_for, 0.05), fmax(enough, 0.01));
}

typedef enum { HOPELESS = -1, SOLVED, UNSOLVED } outcome;

/* The steps are about to grow, so a new inverse takes a lower rate; but none at which floats would
 * lose a level that only the mass holds. */
static outcome try_step(aledg_steady *steady, double rate, bool renews, double *nonlinearity,
                        aledg_error *error)
{
    const int status =
        renews ? aledg_inverse_renew(steady, fmax(rate / 2, aledg_slowest_rate(steady)), error) : 0;
    if (status) return status < 0 ? HOPELESS : UNSOLVED;
    if (aledg_steady_linearize(steady, false, rate, error)) return HOPELESS;
    aledg_update(steady->size, -1, steady->residual, 0, steady->right_side);
    aledg_inverse_apply(steady, steady->right_side);
    aledg_choose_scales(steady);
    aledg_raise_scales(steady, steady->right_side);
    double called_for = aledg_relative_size(steady, steady->right_side);
    if (aledg_steady_solve(steady, choose_reduction(steady, called_for), steady->change, error))
        return UNSOLVED;
    if (steady->border.responses) {
        if (aledg_meet_constraints(steady, error)) return UNSOLVED;
        aledg_choose_scales(steady);
        aledg_raise_scales(steady, steady->change);
        called_for = aledg_relative_size(steady, steady->change);
    }
    if (steady->problem->viscosity_formula && called_for > 1e-5) aledg_stop_overshoot(steady);
    *nonlinearity = measure_nonlinearity(steady, called_for, error);
    return SOLVED;
}

static double shorten(const aledg_steady *steady, double rate, double factor)
{
    return fmax(factor * rate, fmax(sqrt(rate * steady->time.rate), aledg_slowest_rate(steady)));
}

static bool is_worn(const aledg_steady *steady)
{
    const double left = log10(steady->time.change / aledg_steady_tolerance(steady));
    return aledg_is_worn(&steady->inverse.wear, fmin(fmax(left, 1), 4));
}

int aledg_find_step(aledg_steady *steady, aledg_error *error)
{
    double rate = next_rate(steady), nonlinearity = 0;
    bool renews = is_worn(steady);
    for (int tries = 0, failures = 0; tries < MOST_TRIES && failures < MOST_FAILED_SOLVES;
         tries++) {
        const outcome result = try_step(steady, rate, renews, &nonlinearity, error);
        if (result == HOPELESS) return -1;
        if (result == SOLVED && nonlinearity <= most) {
            steady->time.rate = rate;
            steady->time.nonlinearity = nonlinearity;
            return 0;
        }
        if (result == SOLVED) {
            const double factor = isinf(nonlinearity) ? 5 : fmax(sqrt(nonlinearity / aim), 3);
            rate = shorten(steady, rate, fmin(factor, 1e3));
        } else if (renews && !aledg_inverse_strengthen(steady)) {
            rate = shorten(steady, rate, 5);
            failures++;
        }
        renews = result == UNSOLVED || rate > 20 * steady->inverse.point.rate || is_worn(steady);
    }
    return aledg_fail_in(error, "no steady state was found");
}
