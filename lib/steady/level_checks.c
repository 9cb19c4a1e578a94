/* Where a level that the steady equations leave open means that there is no one steady state. */
#include "steady/private.h"

#include "base/dense.h"
#include "base/parallel.h"
#include "space/field.h"

/* With a component at 0, its residual is what drives it. */
static int check_drive(aledg_steady *steady, int part, int component, aledg_error *error)
{
    const aledg_steady_part *own = &steady->parts[part];
    const size_t points = own->geometry->space->points;
    aledg_copy(steady->size, steady->x, steady->shifted);
    for (size_t first = component * points; first < own->size; first += own->components * points)
        aledg_zero(points, steady->shifted + own->start + first);
    steady->is_local = true;
    if (aledg_steady_residual(steady, steady->shifted, steady->residual, error)) return -1;
    const aledg_total sum = aledg_sum_residual(steady, part, component, steady->residual);
    const double rate = -sum.net / steady->grid->geometry.total_volume;
    if (!(fabs(sum.net) > 1e-3 * sum.gross)) return 0;
    if (part == ALEDG_VELOCITY_PART)
        return aledg_fail(error,
                          "there is no steady state: nothing holds the fluid along %c, and it "
                          "speeds up by %.3g per unit of time; give it a wall without slip",
                          "xyz"[component], rate);
    const aledg_scalar *scalar = &steady->problem->scalars[part - ALEDG_FIRST_SCALAR_PART];
    return aledg_fail(error,
                      "%s: there is no steady state: the vessel is closed, and the mean of %s "
                      "changes by %.3g per unit of time; balance its source and influx, or give it "
                      "a value on a boundary",
                      scalar->origin, scalar->name, rate);
}

/* matrix[i][j]: how the total residual of one answers a rise of another by its scale. */
static int respond_to_levels(aledg_steady *steady, int n, const int *parts, double *matrix,
                             aledg_error *error)
{
    if (aledg_steady_linearize(steady, false, 0, error)) return -1;
    for (int j = 0; j < n; j++) {
        aledg_zero(steady->size, steady->change);
        aledg_shift_part(steady, parts[j], 0, steady->parts[parts[j]].scale, 0, steady->change);
        aledg_steady_product(steady, steady->change, steady->right_side);
        for (int i = 0; i < n; i++)
            matrix[i * n + j] = aledg_sum_residual(steady, parts[i], 0, steady->right_side).net;
    }
    return steady->status ? aledg_fail(error, "%s", steady->failure.message) : 0;
}

static bool is_nearly_singular(int n, double *matrix, double *x)
{
    for (int i = 0; i < n; i++) {
        x[i] = 0;
        for (int j = 0; j < n; j++) x[i] = fmax(x[i], fabs(matrix[i * n + j]) / sqrt(i + 1.0));
    }
    bool is_singular = !aledg_solve_dense(n, matrix, x);
    for (int i = 0; i < n; i++) is_singular |= !(fabs(x[i]) < 1e4);
    return is_singular;
}

/* Reactions that keep a sum of scalars leave its level to their whole past. */
static int check_reactions(aledg_steady *steady, aledg_pool *pool, aledg_error *error)
{
    const int count = steady->problem->scalar_count;
    int *parts = aledg_pool_get(pool, count, sizeof *parts), n = 0;
    double *matrix = aledg_pool_get(pool, count, (count + 1) * sizeof *matrix);
    if (aledg_agree_on_pool(steady->grid->comm, pool, error)) return -1;
    for (int s = 0; s < count; s++)
        if (aledg_scalar_is_shut_in(steady->scalars, s) && aledg_scalar_reacts(steady->problem, s))
            parts[n++] = ALEDG_FIRST_SCALAR_PART + s;
    if (n == 0) return 0;
    if (respond_to_levels(steady, n, parts, matrix, error)) return -1;
    if (!is_nearly_singular(n, matrix, matrix + n * n)) return 0;
    const aledg_scalar *scalar = &steady->problem->scalars[parts[n - 1] - ALEDG_FIRST_SCALAR_PART];
    return aledg_fail(error,
                      "%s: the vessel is closed, and the steady equations do not fix the level of "
                      "%s, which depends on its past; march in time, without time.steady",
                      scalar->origin, scalar->name);
}

int aledg_check_levels(aledg_steady *steady, bool is_final, aledg_error *error)
{
    for (int p = 0; p < steady->count; p++)
        for (int c = 0; c < steady->parts[p].components; c++)
            if (steady->parts[p].floats[c] && check_drive(steady, p, c, error)) return -1;
    aledg_pool pool = {0};
    const int status = is_final ? check_reactions(steady, &pool, error) : 0;
    aledg_pool_free(&pool);
    return status;
}
