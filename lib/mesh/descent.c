#include "mesh/descent.h"

#include "base/pool.h"

#include <math.h>
#include <string.h>

enum { MEMORY = 8, MOST_STEPS = 200, PATIENCE = 10, MOST_HALVINGS = 20 };

typedef struct {
    const aledg_descent *problem;
    double value, *gradient, *direction, *trial, *trial_gradient;
    double *moves, *changes; /* [MEMORY]: of x and of the gradient, in a ring */
    int pairs;               /* ever stored */
} search;

static double dot(size_t size, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < size; i++) sum += a[i] * b[i];
    return sum;
}

static void combine(size_t size, double *out, const double *a, double factor, const double *b)
{
    for (size_t i = 0; i < size; i++) out[i] = a[i] + factor * b[i];
}

/* Nocedal's two loops give the inverse Hessian times the gradient. The first guess of that inverse
 * is the step that would bring a square to 0. */
static void find_direction(const search *s)
{
    const size_t n = s->problem->size;
    const int oldest = s->pairs > MEMORY ? s->pairs - MEMORY : 0;
    double share[MEMORY] = {0}, curvature[MEMORY] = {0}, *d = s->direction;
    double scale = 2 * s->value / dot(n, s->gradient, s->gradient);
    memcpy(d, s->gradient, n * sizeof *d);
    for (int pair = s->pairs - 1; pair >= oldest; pair--) {
        const int k = pair % MEMORY;
        const double *move = s->moves + k * n, *change = s->changes + k * n;
        curvature[k] = dot(n, move, change);
        share[k] = dot(n, move, d) / curvature[k];
        combine(n, d, d, -share[k], change);
        if (pair == s->pairs - 1) scale = curvature[k] / dot(n, change, change);
    }
    for (size_t i = 0; i < n; i++) d[i] *= scale;
    for (int pair = oldest; pair < s->pairs; pair++) {
        const int k = pair % MEMORY;
        combine(n, d, d, share[k] - dot(n, s->changes + k * n, d) / curvature[k], s->moves + k * n);
    }
}

/* A pair without positive curvature would spoil the descent, and clears the memory. */
static void accept(search *s, double *x, double value)
{
    const size_t n = s->problem->size;
    double *move = s->moves + s->pairs % MEMORY * n, *change = s->changes + s->pairs % MEMORY * n;
    combine(n, move, s->trial, -1, x);
    combine(n, change, s->trial_gradient, -1, s->gradient);
    s->pairs = dot(n, move, change) > 0 ? s->pairs + 1 : 0;
    memcpy(x, s->trial, n * sizeof *x);
    memcpy(s->gradient, s->trial_gradient, n * sizeof *x);
    s->value = value;
}

/* Halves the step until it meets Armijo's condition. */
static bool take_step(search *s, double *x)
{
    const aledg_descent *p = s->problem;
    if (!(dot(p->size, s->gradient, s->gradient) > 0)) return false;
    find_direction(s);
    const double slope = dot(p->size, s->gradient, s->direction);
    double longest = p->longest;
    for (size_t i = 0; i < p->size; i++) longest = fmax(longest, fabs(s->direction[i]));
    for (int i = 0; i < MOST_HALVINGS && slope > 0; i++) {
        const double length = ldexp(p->longest / longest, -i);
        combine(p->size, s->trial, x, -length, s->direction);
        const double value = p->evaluate(p->context, s->trial, s->trial_gradient);
        if (!(value <= s->value - 1e-4 * length * slope)) continue;
        accept(s, x, value);
        return true;
    }
    return false;
}

static void iterate(search *s, double *x)
{
    const aledg_descent *p = s->problem;
    double earlier = s->value = p->evaluate(p->context, x, s->gradient);
    for (int step = 1; step <= MOST_STEPS && s->value > p->enough && take_step(s, x); step++) {
        if (step % PATIENCE != 0) continue;
        if (s->value > 0.85 * earlier) return;
        earlier = s->value;
    }
}

int aledg_descend(const aledg_descent *problem, double *x, aledg_error *error)
{
    const size_t n = problem->size;
    aledg_pool pool = {0};
    double *room = aledg_pool_get(&pool, n, (4 + 2 * MEMORY) * sizeof *room);
    if (aledg_pool_check(&pool, error)) return -1;
    search s = {problem,
                0,
                room,
                room + n,
                room + 2 * n,
                room + 3 * n,
                room + 4 * n,
                room + (4 + MEMORY) * n,
                0};
    iterate(&s, x);
    aledg_pool_free(&pool);
    return 0;
}
