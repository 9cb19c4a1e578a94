/* Where free bodies come to rest: the loads of the steady flow and of the case balance. Each pose
 * that is looked at gets its steady flow, and Broyden's method moves on from a measured stiffness.
 * A round body that no spring turns back never rests, and its unknown is its rate of spin. */
#include "steady/private.h"

#include "base/dense.h"
#include "flow/partner.h"
#include "motion/hold.h"
#include "structure/rigid.h"

#include <string.h>

enum { MOST_POSES = 60, MOST_HALVINGS = 6 };

/* In the units of the unknowns. */
static const double nudge = 1e-3, longest_move = 0.25, settled = 1e-7;

/* Unknowns are in units that move a wall by the body's radius, or at the flow's speed. Loads are
 * the work of such a move. */
struct aledg_rest {
    int count;
    int *index; /* of each unknown among the bodies' values */
    double *unit;
    double *pose, *load; /* the last, but for those that only measure the stiffness */
    double *stiffness;   /* [load][unknown]: minus the slope */
    double *found, *move, *matrix, *bodies;
    int measured; /* columns of the stiffness; -1 before a pose to measure from */
    int poses;
    bool is_planned;
};

void aledg_rest_init(aledg_steady *steady)
{
    aledg_pool *pool = &steady->grid->pool;
    const int n = steady->path->free.count;
    struct aledg_rest *rest = steady->rest = aledg_pool_get(pool, 1, sizeof *rest);
    if (!rest) return;
    *rest = (struct aledg_rest){n, aledg_pool_get(pool, n, sizeof(int)), .measured = -1};
    double **const vectors[] = {&rest->unit, &rest->pose, &rest->load, &rest->found, &rest->move};
    for (size_t v = 0; v < sizeof vectors / sizeof *vectors; v++)
        *vectors[v] = aledg_pool_get(pool, n, sizeof(double));
    rest->stiffness = aledg_pool_get(pool, n, n * sizeof(double));
    rest->matrix = aledg_pool_get(pool, n, n * sizeof(double));
    rest->bodies =
        aledg_pool_get(pool, steady->problem->body_count, ALEDG_BODY_VALUES * sizeof(double));
}

static void choose_unknowns(const aledg_steady *steady)
{
    const aledg_free_coordinates *list = &steady->path->free;
    for (int f = 0; f < list->count; f++) {
        const aledg_freedom *freedom = &list->freedoms[f];
        const aledg_formula *torque = steady->problem->bodies[freedom->body].load[ALEDG_TURN];
        const bool spins = freedom->coordinate == ALEDG_TURN &&
                           !(aledg_formula_uses(torque) >> (ALEDG_DX + ALEDG_TURN) & 1U) &&
                           aledg_body_is_round(steady, freedom->body);
        const double radius = list->radius[freedom->body];
        const double speed =
            fmax(steady->parts[ALEDG_VELOCITY_PART].scale, 1e-3 * steady->grid->viscosity / radius);
        steady->rest->index[f] = freedom->body * ALEDG_BODY_VALUES + freedom->coordinate +
                                 (spins ? ALEDG_BODY_COORDINATES : 0);
        steady->rest->unit[f] = (spins ? speed : radius) / freedom->reach;
    }
}

/* Returns the size of the loads that act, in any direction, or -1. */
static double find_loads(const aledg_steady *steady, aledg_error *error)
{
    const aledg_path *path = steady->path;
    double *found = steady->rest->found, gross = 0;
    if (aledg_given_loads(path, found, error)) return -1;
    aledg_flow_integrate_loads(steady->flow);
    for (int f = 0; f < path->free.count; f++) {
        const aledg_freedom *freedom = &path->free.freedoms[f];
        const int condition = aledg_body_condition(path, freedom->body);
        const double radius = path->free.radius[freedom->body];
        const double *acting = aledg_flow_departure_loads(steady->flow, condition);
        gross += fabs(found[f]) * radius / freedom->reach;
        for (int i = 0; i < 3; i++)
            gross += radius * (fabs(acting[i]) + fabs(acting[ALEDG_LOAD_VALUES / 2 + i]));
        found[f] += aledg_load_on_freedom(path, freedom, aledg_flow_loads(steady->flow, condition));
        found[f] *= radius / freedom->reach;
    }
    return gross;
}

static double norm_of(int n, const double *vector)
{
    double norm = 0;
    for (int i = 0; i < n; i++) norm = hypot(norm, vector[i]);
    return norm;
}

/* Broyden's update, which for a nudge replaces one column. */
static void learn_from_move(const struct aledg_rest *rest)
{
    const int n = rest->count;
    const double square = pow(norm_of(n, rest->move), 2);
    for (int i = 0; i < n; i++) {
        double surprise = rest->load[i] - rest->found[i];
        for (int j = 0; j < n; j++) surprise -= rest->stiffness[i * n + j] * rest->move[j];
        for (int j = 0; j < n; j++) rest->stiffness[i * n + j] += surprise * rest->move[j] / square;
    }
}

static void stiffen(const struct aledg_rest *rest, double spring)
{
    const int n = rest->count;
    for (int at = 0; at < n * n; at++)
        rest->matrix[at] = rest->stiffness[at] + (at / n == at % n ? spring : 0);
}

/* Whether, with a further spring, all leading minors are positive: no load pushes further away. */
static bool restores(const struct aledg_rest *rest, double spring)
{
    const int n = rest->count;
    double *matrix = rest->matrix;
    stiffen(rest, spring);
    for (int k = 0; k < n; k++) {
        if (!(matrix[k * n + k] > 0)) return false;
        for (int i = k + 1; i < n; i++)
            for (int j = k + 1; j < n; j++)
                matrix[i * n + j] -= matrix[i * n + k] * matrix[k * n + j] / matrix[k * n + k];
    }
    return true;
}

static bool try_move(const struct aledg_rest *rest, double spring)
{
    if (!restores(rest, spring)) return false;
    stiffen(rest, spring);
    memcpy(rest->move, rest->load, rest->count * sizeof *rest->move);
    bool is_short = aledg_solve_dense(rest->count, rest->matrix, rest->move);
    for (int f = 0; f < rest->count; f++)
        is_short &= rest->index[f] % ALEDG_BODY_VALUES >= ALEDG_BODY_COORDINATES ||
                    fabs(rest->move[f]) <= longest_move;
    return is_short;
}

/* A spring to the present pose keeps the move short, and sends it the way that the loads push, so
 * that the bodies do not seek out a balance from which they would fall. */
static void plan_move(const struct aledg_rest *rest)
{
    double spring = 0;
    while (!try_move(rest, spring) && isfinite(spring))
        spring = fmax(1.3 * spring, 0.1 * norm_of(rest->count, rest->load) + 1e-300);
}

static void take_pose(const aledg_steady *steady)
{
    struct aledg_rest *rest = steady->rest;
    const int n = rest->count;
    const bool has_gained = norm_of(n, rest->found) < norm_of(n, rest->load);
    if (rest->measured < 0 || (n > 1 && !has_gained)) rest->measured = 0;
    for (int f = 0; f < n; f++) {
        rest->pose[f] = steady->path->tried.bodies[rest->index[f]] / rest->unit[f];
        rest->load[f] = rest->found[f];
    }
}

static int refuse(const aledg_steady *steady, const char *why, aledg_error *error)
{
    const struct aledg_rest *rest = steady->rest;
    int worst = 0;
    for (int f = 0; f < rest->count; f++)
        if (fabs(rest->load[f]) > fabs(rest->load[worst])) worst = f;
    const aledg_freedom *freedom = &steady->path->free.freedoms[worst];
    const aledg_body *body = &steady->problem->bodies[freedom->body];
    static const char *const names[ALEDG_BODY_COORDINATES] = {"dx", "dy", "dz", "angle"};
    return aledg_fail(
        error,
        "%s: no steady state was found: body '%s' does not come to rest, as a load "
        "of %.3g is left at %s = %.3g, and %s; hold it by a spring, or march in time",
        body->origin, body->name,
        rest->load[worst] * freedom->reach / steady->path->free.radius[freedom->body],
        names[freedom->coordinate],
        steady->path->past[0].bodies[rest->index[worst] / ALEDG_BODY_VALUES * ALEDG_BODY_VALUES +
                                     freedom->coordinate],
        why);
}

static int conclude(aledg_steady *steady, double gross)
{
    const struct aledg_rest *rest = steady->rest;
    if (!restores(rest, 1e-3 * gross + 1e-300))
        aledg_error_set(&steady->doubts[steady->doubt_count++],
                        "%s: warning: the loads balance, but a body that is moved a little is "
                        "pushed further away; it would not stay here",
                        steady->problem->bodies[steady->path->free.freedoms->body].origin);
    return 1;
}

int aledg_rest_judge(aledg_steady *steady, aledg_error *error)
{
    struct aledg_rest *rest = steady->rest;
    const int n = rest->count;
    if (rest->measured < 0) choose_unknowns(steady);
    const double gross = find_loads(steady, error);
    if (gross < 0) return -1;
    const bool is_nudged = rest->measured >= 0 && rest->measured < n;
    if (rest->measured >= 0 && norm_of(n, rest->move) > 10 * settled) learn_from_move(rest);
    if (is_nudged)
        rest->measured++;
    else
        take_pose(steady);
    if (++rest->poses > MOST_POSES * n) return refuse(steady, "it keeps moving", error);
    rest->is_planned = true;
    for (int f = 0; f < n; f++) rest->move[f] = f == rest->measured ? nudge : 0;
    if (rest->measured < n) return 0;
    const bool is_balanced = norm_of(n, rest->load) <= settled * gross;
    if (!is_balanced) plan_move(rest);
    const double reach = fmin(norm_of(n, rest->pose), 1);
    if (is_nudged || norm_of(n, rest->move) > settled * fmax(reach, 1e-4)) return 0;
    rest->is_planned = false;
    return conclude(steady, gross);
}

int aledg_rest_move(aledg_steady *steady, aledg_error *error)
{
    struct aledg_rest *rest = steady->rest;
    if (!rest || !rest->is_planned) return 0;
    rest->is_planned = false;
    memcpy(rest->bodies, steady->path->past[0].bodies,
           steady->problem->body_count * ALEDG_BODY_VALUES * sizeof *rest->bodies);
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        for (int f = 0; f < rest->count; f++)
            rest->bodies[rest->index[f]] = (rest->pose[f] + rest->move[f]) * rest->unit[f];
        if (aledg_path_hold(steady->path, rest->bodies, error) == 0) return 1;
        for (int f = 0; f < rest->count; f++) rest->move[f] /= 2;
    }
    return refuse(steady, "the mesh cannot follow it further", error);
}
