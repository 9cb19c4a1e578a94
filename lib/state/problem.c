#include "state/problem.h"

#include <math.h>
#include <string.h>

const aledg_formula *aledg_exact_formula(const aledg_problem *problem, const char *name)
{
    for (int i = 0; i < 3; i++)
        if (strcmp(name, aledg_variable_name(ALEDG_U + i)) == 0) return problem->exact.velocity[i];
    for (int s = 0; s < problem->scalar_count; s++)
        if (strcmp(name, problem->scalars[s].name) == 0) return problem->scalars[s].exact;
    return strcmp(name, "p") == 0 ? problem->exact.pressure : NULL;
}

/* Drops the digits that hold only round-off, so that a `where` such as x0 == 1 or nx > 0 sees the
 * exact values of a simple mesh. */
static double tidy(double value, double scale)
{
    const double unit = pow(10, ceil(log10(scale)) - 12);
    return unit < 1 ? round(value / unit) / round(1 / unit) : round(value / unit) * unit;
}

int aledg_picking_condition(const aledg_problem *problem, const double centre[3],
                            const double normal[3], const double opposite[3], int first)
{
    double variables[ALEDG_VARIABLES] = {0}, scale = 0;
    for (int i = 0; i < 3; i++) scale = fmax(scale, fmax(fabs(centre[i]), fabs(opposite[i])));
    for (int i = 0; i < 3; i++) {
        variables[ALEDG_X + i] = variables[ALEDG_X0 + i] = tidy(centre[i], scale);
        variables[ALEDG_NX + i] = tidy(normal[i], 100);
    }
    for (int c = first; c < problem->condition_count; c++)
        if (fabs(aledg_formula_value(problem->conditions[c].where, variables)) > 0) return c;
    return -1;
}

bool aledg_formula_uses_scalar(const aledg_formula *formula, int index)
{
    for (int slot = 0; slot < ALEDG_SLOTS; slot++)
        if (aledg_formula_slot(formula, slot) == index) return true;
    return false;
}
