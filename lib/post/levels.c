#include "post/levels.h"

#include <float.h>
#include <math.h>
#include <stddef.h>

static int first_point(const aledg_cell_levels *cell, int line)
{
    return line % cell->stride + line / cell->stride * cell->stride * cell->rule->size;
}

static double along_line(const aledg_cell_levels *cell, int line, const double *polynomials)
{
    const double *level = cell->level + first_point(cell, line);
    double sum = 0;
    for (int i = 0; i < cell->rule->size; i++) sum += polynomials[i] * level[i * cell->stride];
    return sum;
}

static double total_rise(const aledg_cell_levels *cell)
{
    double rise = 0;
    for (int line = 0; line < cell->lines; line++)
        rise += along_line(cell, line, cell->ends[1]) - along_line(cell, line, cell->ends[0]);
    return fabs(rise);
}

static void choose_axis(aledg_cell_levels *cell)
{
    int best = 1;
    double most = 0;
    for (int axis = 0; axis < cell->dimension; axis++) {
        cell->stride = aledg_power(cell->rule->size, axis);
        const double rise = total_rise(cell);
        if (rise > most) best = cell->stride;
        most = fmax(most, rise);
    }
    cell->stride = best;
}

aledg_cell_levels aledg_levels_of(int dimension, const aledg_rule *rule, const double *level)
{
    aledg_cell_levels cell = {dimension,
                              rule,
                              level,
                              aledg_power(rule->size, dimension - 1),
                              .lowest = INFINITY,
                              .highest = -INFINITY,
                              .is_layered = true};
    for (int end = 0; end < 2; end++) aledg_lagrange(rule, end, cell.ends[end], NULL);
    choose_axis(&cell);
    for (int i = 0; i < 2 * cell.lines; i++) {
        const double at_end = along_line(&cell, i / 2, cell.ends[i % 2]);
        cell.lowest = fmin(cell.lowest, at_end);
        cell.highest = fmax(cell.highest, at_end);
    }
    cell.slack = 1e-7 * (cell.highest - cell.lowest) + 1e3 * DBL_EPSILON * fabs(cell.lowest);
    for (int q = 0; q < cell.lines * rule->size; q++)
        cell.is_layered &=
            fabs(level[q] - level[q / cell.stride % rule->size * cell.stride]) <= cell.slack / 4;
    return cell;
}

static double line_weight(const aledg_cell_levels *cell, int line)
{
    const aledg_rule *rule = cell->rule;
    return rule->weight[line % rule->size] *
           (cell->dimension == 3 ? rule->weight[line / rule->size] : 1);
}

bool aledg_cross_line(const aledg_cell_levels *cell, int line, double level,
                      aledg_crossing *crossing)
{
    enum { MOST_ITERATIONS = 20 };
    const double before = level - along_line(cell, line, cell->ends[0]),
                 after = along_line(cell, line, cell->ends[1]) - level;
    const bool is_at_end = fmin(fabs(before), fabs(after)) <= cell->slack;
    if ((!is_at_end && (before > 0) != (after > 0)) || fabs(before + after) <= 2 * cell->slack)
        return false;
    double xi = before / (before + after), rise = before + after, slopes[ALEDG_MAX_POINTS];
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        aledg_lagrange(cell->rule, xi, crossing->value, slopes);
        rise = along_line(cell, line, slopes);
        const double next =
            fmin(fmax(xi + (level - along_line(cell, line, crossing->value)) / rise, 0), 1);
        if (fabs(next - xi) < 1e-13) break;
        xi = next;
    }
    crossing->first = first_point(cell, line);
    crossing->weight = (is_at_end ? 0.5 : 1) * line_weight(cell, line) / fabs(rise);
    return true;
}
