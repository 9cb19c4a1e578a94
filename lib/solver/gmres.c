#include "solver/gmres.h"

#include "base/require.h"
#include "space/field.h"

/* The work vectors: scratch, then pairs of a basis vector and its preconditioned one, or else only
 * the basis. */
aledg_doubles *aledg_gmres_allocate(size_t size, aledg_pool *pool)
{
    return aledg_pool_get(pool, size, (2 * ALEDG_RESTART + 2) * sizeof(aledg_doubles));
}

static aledg_doubles *basis(const aledg_gmres_system *system, int index)
{
    return system->work + (1 + (system->precondition ? 2 : 1) * index) * system->size;
}

static aledg_doubles *direction(const aledg_gmres_system *system, int index)
{
    return basis(system, index) + (system->precondition ? system->size : 0);
}

static int restart_of(const aledg_gmres_system *system)
{
    return system->restart ? system->restart : ALEDG_RESTART;
}

static double norm_of(const aledg_gmres_system *system, const aledg_doubles *vector)
{
    system->weigh(system->self, vector, system->work);
    return sqrt(aledg_sum(system->comm, aledg_dot(system->size, vector, system->work)));
}

/* The least-squares problem of one cycle, kept triangular by Givens rotations. */
typedef struct {
    int count;
    double column[ALEDG_RESTART][ALEDG_RESTART + 1];
    double cosine[ALEDG_RESTART], sine[ALEDG_RESTART], right_side[ALEDG_RESTART + 1];
} hessenberg;

/* Classical Gram-Schmidt needs one reduction for all its products. */
static void orthonormalize(const aledg_gmres_system *system, int count, double *column)
{
    aledg_doubles *next = basis(system, count);
    const aledg_doubles *terms[ALEDG_RESTART + 1] = {next};
    double factors[ALEDG_RESTART + 1] = {1};
    system->weigh(system->self, next, system->work);
    for (int i = 0; i < count; i++)
        column[i] = aledg_dot(system->size, basis(system, i), system->work);
    MPI_Allreduce(MPI_IN_PLACE, column, count, MPI_DOUBLE, MPI_SUM, system->comm);
    for (int i = 0; i < count; i++) {
        terms[i + 1] = basis(system, i);
        factors[i + 1] = -column[i];
    }
    aledg_combine(system->size, count + 1, factors, terms, next);
    column[count] = norm_of(system, next);
    if (column[count] > 0) aledg_update(system->size, 1 / column[count], next, 0, next);
}

/* Returns the norm of the least residual. */
static double triangulate(hessenberg *h)
{
    const int last = h->count++;
    double *column = h->column[last];
    for (int i = 0; i < last; i++) {
        const double upper = column[i];
        column[i] = h->cosine[i] * upper + h->sine[i] * column[i + 1];
        column[i + 1] = h->cosine[i] * column[i + 1] - h->sine[i] * upper;
    }
    const double length = hypot(column[last], column[last + 1]);
    h->cosine[last] = column[last] / length;
    h->sine[last] = column[last + 1] / length;
    column[last] = length;
    h->right_side[last + 1] = -h->sine[last] * h->right_side[last];
    h->right_side[last] *= h->cosine[last];
    return fabs(h->right_side[last + 1]);
}

static void best_update(const aledg_gmres_system *system, hessenberg *h, aledg_doubles *update)
{
    const aledg_doubles *terms[ALEDG_RESTART];
    for (int i = h->count - 1; i >= 0; i--) {
        for (int j = i + 1; j < h->count; j++)
            h->right_side[i] -= h->column[j][i] * h->right_side[j];
        h->right_side[i] /= h->column[i][i];
        terms[i] = direction(system, i);
    }
    aledg_combine(system->size, h->count, h->right_side, terms, update);
}

/* Leaves the update in the scratch vector, and its residual's norm in `norm`. */
static int run_cycle(const aledg_gmres_system *system, const aledg_doubles *residual, double target,
                     int most, double *norm, aledg_error *error)
{
    /* Beyond this, classical Gram-Schmidt loses orthogonality, and a restart does better. */
    const double most_reduction = 1e-6;
    hessenberg h = {.right_side = {*norm}};
    target = fmax(target, most_reduction * *norm);
    aledg_update(system->size, 1 / *norm, residual, 0, basis(system, 0));
    while (*norm > target && h.count < restart_of(system) && h.count < most) {
        aledg_doubles *step = direction(system, h.count);
        if (system->precondition &&
            system->precondition(system->self, basis(system, h.count), step, error))
            return -1;
        system->apply(system->self, step, basis(system, h.count + 1));
        orthonormalize(system, h.count + 1, h.column[h.count]);
        *norm = triangulate(&h);
    }
    best_update(system, &h, system->work);
    return h.count;
}

int aledg_gmres(const aledg_gmres_system *system, const aledg_tolerance *goal,
                aledg_doubles *residual, aledg_doubles *x, aledg_error *error)
{
    aledg_require(system->work && residual != x);
    const double first = norm_of(system, residual), target = aledg_tolerance_target(goal, first);
    double norm = first;
    for (int iterations = 0;;) {
        const aledg_verdict verdict = aledg_tolerance_judge(goal, iterations, first, norm, error);
        if (verdict != ALEDG_GO_ON) return verdict == ALEDG_REACHED ? iterations : -1;
        const int count =
            run_cycle(system, residual, target, goal->limit - iterations, &norm, error);
        if (count < 0) return -1;
        iterations += count;
        aledg_update(system->size, 1, system->work, 1, x);
        if (norm <= target) return iterations;
        system->apply(system->self, system->work, basis(system, 0));
        aledg_update(system->size, -1, basis(system, 0), 1, residual);
        norm = norm_of(system, residual);
    }
}

/* Eigenvalues need a basis that a second pass has kept orthogonal. */
int aledg_arnoldi(const aledg_gmres_system *system, const aledg_doubles *start, double *matrix)
{
    const double norm = norm_of(system, start);
    if (!isnormal(norm)) return 0;
    aledg_update(system->size, 1 / norm, start, 0, basis(system, 0));
    for (int count = 1;; count++, matrix += ALEDG_RESTART + 1) {
        double again[ALEDG_RESTART + 1];
        system->apply(system->self, basis(system, count - 1), basis(system, count));
        orthonormalize(system, count, matrix);
        if (!isfinite(matrix[count])) return count - 1;
        if (matrix[count] < 1e-6 * fabs(matrix[count - 1])) return count;
        orthonormalize(system, count, again);
        for (int i = 0; i < count; i++) matrix[i] += matrix[count] * again[i];
        matrix[count] *= again[count];
        if (count == restart_of(system)) return count;
    }
}

int aledg_newton(const aledg_gmres_system *system, const aledg_tolerance *goal, double scale,
                 aledg_doubles *residual, aledg_doubles *x, int *linear_iterations,
                 aledg_error *error)
{
    aledg_require(system->residual);
    const aledg_tolerance outer = {"Newton", goal->reduction, goal->floor, 30};
    double first = 0;
    for (int steps = 0;; steps++) {
        system->residual(system->self, x, residual);
        const double norm = norm_of(system, residual);
        if (steps == 0) first = norm;
        const aledg_verdict verdict = aledg_tolerance_judge(&outer, steps, first, norm, error);
        if (verdict != ALEDG_GO_ON) return verdict == ALEDG_REACHED ? steps : -1;
        /* This close, the quadratic remainder is below round-off, where a new residual would only
         * show noise. */
        const bool last = norm < 1e-9 * fmax(scale, first);
        const aledg_tolerance inner = {goal->name, last ? 0 : fmin(1e-2, norm / scale),
                                       0.7 * aledg_tolerance_target(goal, first), goal->limit};
        const int iterations = aledg_gmres(system, &inner, residual, x, error);
        if (iterations < 0) return -1;
        *linear_iterations += iterations;
        if (last) return steps + 1;
    }
}
