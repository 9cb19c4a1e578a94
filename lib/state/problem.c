#include "state/problem.h"

#include <string.h>

const aledg_formula *aledg_exact_formula(const aledg_problem *problem, const char *name)
{
    for (int i = 0; i < 3; i++)
        if (strcmp(name, aledg_variable_name(ALEDG_U + i)) == 0) return problem->exact.velocity[i];
    for (int s = 0; s < problem->scalar_count; s++)
        if (strcmp(name, problem->scalars[s].name) == 0) return problem->scalars[s].exact;
    return strcmp(name, "p") == 0 ? problem->exact.pressure : NULL;
}
