#include "solver/tolerance.h"

#include <math.h>

double aledg_tolerance_target(const aledg_tolerance *goal, double first_norm)
{
    /* The solvers multiply two residuals, and then by cells' sizes, which must not underflow. */
    const double least_norm = 1e-110;
    return fmax(goal->reduction * first_norm, fmax(goal->floor, least_norm));
}

aledg_verdict aledg_tolerance_judge(const aledg_tolerance *goal, int iterations, double first_norm,
                                    double norm, aledg_error *error)
{
    if (!isfinite(norm))
        return aledg_fail(error, "the %s solve failed: its residual is not finite", goal->name);
    if (norm <= aledg_tolerance_target(goal, first_norm)) return ALEDG_REACHED;
    if (iterations < goal->limit) return ALEDG_GO_ON;
    return aledg_fail(error,
                      "the %s solve failed: %d iterations reduced its residual by %.1e, not %.1e",
                      goal->name, iterations, norm / first_norm,
                      aledg_tolerance_target(goal, first_norm) / first_norm);
}
