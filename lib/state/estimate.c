#include "state/estimate.h"

static const double error_per_gap = 0.3;

double aledg_accurate_turn(const aledg_problem *problem)
{
    return pow(aledg_wanted_accuracy(problem) / (2 * error_per_gap), 1.0 / problem->order);
}

double aledg_starting_turn(const aledg_problem *problem)
{
    return fmin(0.3 * sqrt(aledg_wanted_accuracy(problem)), aledg_accurate_turn(problem));
}

/* The gap of a starting step has a lower order, and counts for as much less as that is made once.
 */
static double weight_of_gap(const aledg_problem *problem, int order)
{
    if (order == problem->order || !problem->controls_error) return error_per_gap;
    const double turn = order == 1 ? aledg_starting_turn(problem) : aledg_accurate_turn(problem);
    return problem->accuracy / (2 * pow(turn, order));
}

aledg_estimate aledg_estimate_begin(const aledg_problem *problem, const aledg_clock *clock)
{
    const int order = clock->explicit.count;
    return (aledg_estimate){
        .source = "",
        .order = order,
        .is_starting = order < problem->order || aledg_steps_since_start(clock) == 0,
        .fading = problem->controls_error ? exp(-aledg_accurate_turn(problem)) : 0.7,
        .weight = weight_of_gap(problem, order)};
}

double aledg_estimate_memory(aledg_estimate *estimate, double radians, double rate)
{
    const double memory = fmin(1 + radians, 100);
    estimate->rate = fmax(estimate->rate, rate * pow(memory, 1.0 / estimate->order));
    return memory;
}
