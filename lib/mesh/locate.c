#include "mesh/locate.h"

#include <float.h>
#include <math.h>

enum { MAX_NEWTON_STEPS = 30 };

static const double bulge = 0.25; /* of the nodes' extent along an axis */

typedef struct {
    int dimension, count;
    const aledg_rule *rule;
    const double *nodes, *point;
    double round_off; /* of a position */
} search;

void aledg_point_basis_set(aledg_point_basis *basis, int dimension, const aledg_rule *rule,
                           const double xi[3])
{
    basis->dimension = dimension;
    basis->size = rule->size;
    basis->value[2][0] = 1;
    basis->slope[2][0] = 0;
    for (int axis = 0; axis < dimension; axis++)
        aledg_lagrange(rule, xi[axis], basis->value[axis], basis->slope[axis]);
}

double aledg_point_value(const aledg_point_basis *basis, const double *values, double slope[3])
{
    const int size = basis->size, layers = basis->dimension == 3 ? size : 1;
    double value = 0;
    slope[0] = slope[1] = slope[2] = 0;
    for (int k = 0; k < layers; k++)
        for (int j = 0; j < size; j++, values += size) {
            double line = 0, line_slope = 0;
            for (int i = 0; i < size; i++) {
                line += basis->value[0][i] * values[i];
                line_slope += basis->slope[0][i] * values[i];
            }
            value += line * basis->value[1][j] * basis->value[2][k];
            slope[0] += line_slope * basis->value[1][j] * basis->value[2][k];
            slope[1] += line * basis->slope[1][j] * basis->value[2][k];
            slope[2] += line * basis->value[1][j] * basis->slope[2][k];
        }
    return value;
}

double aledg_invert_jacobian(int dimension, double jacobian[3][3], double inverse[3][3])
{
    double m[3][3];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            m[i][j] = i < dimension && j < dimension ? jacobian[i][j] : (double)(i == j);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            inverse[j][i] = m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3] -
                            m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3];
    const double determinant =
        m[0][0] * inverse[0][0] + m[0][1] * inverse[1][0] + m[0][2] * inverse[2][0];
    const double scale = 1 / determinant;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) inverse[i][j] *= scale;
    return determinant;
}

/* Also returns the diagonal of the nodes' own box. */
static double find_bounds(int dimension, int count, const double *nodes, aledg_bounds *bounds)
{
    double square = 0;
    *bounds = (aledg_bounds){{0}, {0}};
    for (int axis = 0; axis < dimension; axis++, nodes += count) {
        double lower = nodes[0], upper = nodes[0];
        for (int node = 1; node < count; node++) {
            lower = nodes[node] < lower ? nodes[node] : lower;
            upper = nodes[node] > upper ? nodes[node] : upper;
        }
        bounds->lower[axis] = lower - bulge * (upper - lower);
        bounds->upper[axis] = upper + bulge * (upper - lower);
        square += (upper - lower) * (upper - lower);
    }
    const double diagonal = sqrt(square);
    for (int axis = 0; axis < dimension; axis++) {
        bounds->lower[axis] -= ALEDG_LOCATE_TOLERANCE * diagonal;
        bounds->upper[axis] += ALEDG_LOCATE_TOLERANCE * diagonal;
    }
    return diagonal;
}

aledg_bounds aledg_cell_bounds(int dimension, int size, const double *nodes)
{
    aledg_bounds bounds;
    (void)find_bounds(dimension, aledg_power(size, dimension), nodes, &bounds);
    return bounds;
}

bool aledg_bounds_hold(const aledg_bounds *bounds, int dimension, const double *point)
{
    for (int axis = 0; axis < dimension; axis++)
        if (!(point[axis] >= bounds->lower[axis] && point[axis] <= bounds->upper[axis]))
            return false;
    return true;
}

static void start_at_nearest_node(const search *task, double xi[3])
{
    double least = INFINITY;
    int nearest = 0;
    for (int node = 0; node < task->count; node++) {
        double square = 0;
        for (int axis = 0; axis < task->dimension; axis++) {
            const double gap = task->nodes[axis * task->count + node] - task->point[axis];
            square += gap * gap;
        }
        if (square < least) nearest = node;
        if (square < least) least = square;
    }
    for (int axis = 0; axis < 3; axis++, nearest /= task->rule->size)
        xi[axis] = task->rule->point[nearest % task->rule->size];
}

/* Sets the Newton step at xi, and returns the distance of x(xi) from the point. */
static double newton_step(const search *task, const double xi[3], double step[3])
{
    aledg_point_basis basis;
    aledg_point_basis_set(&basis, task->dimension, task->rule, xi);
    double gap[3] = {0}, jacobian[3][3] = {{0}}, inverse[3][3];
    const double *nodes = task->nodes;
    for (int axis = 0; axis < task->dimension; axis++, nodes += task->count)
        gap[axis] = task->point[axis] - aledg_point_value(&basis, nodes, jacobian[axis]);
    (void)aledg_invert_jacobian(task->dimension, jacobian, inverse);
    for (int axis = 0; axis < 3; axis++)
        step[axis] =
            inverse[axis][0] * gap[0] + inverse[axis][1] * gap[1] + inverse[axis][2] * gap[2];
    return sqrt(gap[0] * gap[0] + gap[1] * gap[1] + gap[2] * gap[2]);
}

/* Newton's method, kept inside the cell, where alone the mapping is known to be regular. For a
 * point outside it comes to rest on the surface. Returns the distance that is left. */
static double descend(const search *task, double xi[3])
{
    double moved = 1, before = INFINITY;
    for (int count = 0;; count++) {
        double step[3];
        const double distance = newton_step(task, xi, step);
        if (distance <= task->round_off) return 0;
        if ((moved < 0.01 && distance > 0.9 * before) || count == MAX_NEWTON_STEPS) return distance;
        before = distance;
        moved = 0;
        for (int axis = 0; axis < 3; axis++) {
            const double next = fmin(1, fmax(0, xi[axis] + step[axis]));
            moved += fabs(next - xi[axis]);
            xi[axis] = next;
        }
    }
}

double aledg_approach(int dimension, const aledg_rule *rule, const double *nodes,
                      const double *point, double xi[3])
{
    search task = {dimension, aledg_power(rule->size, dimension), rule, nodes, point, 0};
    aledg_bounds bounds;
    const double diagonal = find_bounds(dimension, task.count, nodes, &bounds);
    if (!aledg_bounds_hold(&bounds, dimension, point)) return INFINITY;
    double magnitude = diagonal;
    for (int axis = 0; axis < dimension; axis++) magnitude += fabs(point[axis]);
    task.round_off = 32 * DBL_EPSILON * magnitude;

    start_at_nearest_node(&task, xi);
    double distance = descend(&task, xi);
    if (distance > 0) { /* In a strongly bent cell the nearest node can mislead. */
        double other[3] = {0.5, 0.5, dimension == 3 ? 0.5 : 0};
        const double other_distance = descend(&task, other);
        for (int axis = 0; other_distance < distance && axis < 3; axis++) xi[axis] = other[axis];
        distance = fmin(distance, other_distance);
    }
    return distance / diagonal;
}

double aledg_locate(int dimension, const aledg_rule *rule, const double *nodes, const double *point,
                    double xi[3])
{
    const double distance = aledg_approach(dimension, rule, nodes, point, xi);
    return distance <= ALEDG_LOCATE_TOLERANCE ? distance : INFINITY;
}
