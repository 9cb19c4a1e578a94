/* The public interface: what a program exchanges with a boundary. */
#include "run/simulation.h"

#include "base/parallel.h"
#include "base/spelling.h"
#include "coupling/outside.h"

#include <string.h>

static int find_condition(const aledg_simulation *self, const char *name, aledg_error *error)
{
    const aledg_problem *problem = self->run.problem;
    aledg_spelling spelling = {.word = name ? name : ""};
    for (int c = 0; c < problem->condition_count; c++) {
        if (strcmp(problem->conditions[c].name, spelling.word) == 0) return c;
        aledg_spelling_offer(&spelling, problem->conditions[c].name);
    }
    return aledg_fail(error, "the case has no section [boundary %s]%s", spelling.word,
                      spelling.hint);
}

int aledg_count_points(aledg_simulation *simulation, const char *boundary, aledg_error *error)
{
    const int condition = find_condition(simulation, boundary, error);
    return condition < 0 ? -1 : aledg_outside_count_points(&simulation->run.model->grid, condition);
}

int aledg_get_points(aledg_simulation *simulation, const char *boundary, double *positions,
                     aledg_error *error)
{
    const int condition = find_condition(simulation, boundary, error);
    if (condition < 0) return -1;
    aledg_outside_get_points(&simulation->run.model->grid, condition, positions);
    return 0;
}

int aledg_set_displacement(aledg_simulation *simulation, const char *boundary,
                           const double *displacements, aledg_error *error)
{
    const aledg_run_state *run = &simulation->run;
    const int condition = find_condition(simulation, boundary, error);
    if (condition < 0) return -1;
    if (!run->problem->conditions[condition].driven)
        return aledg_fail(error, "%s: boundary '%s' needs 'driven = yes' for a program to move it",
                          run->problem->conditions[condition].origin, boundary);
    int status = 0;
    for (int at = 0, count = aledg_outside_count_points(&run->model->grid, condition);
         at < 3 * count && !status; at++)
        if (at % 3 < run->inputs.mesh->dimension && !isfinite(displacements[at]))
            status =
                aledg_fail(error, "the displacement of point %d of boundary '%s' is not finite",
                           at / 3, boundary);
    if (aledg_agree(run->comm, status, error)) return -1;
    aledg_outside_displace(&run->model->path, condition, displacements);
    simulation->is_unset[condition] = false;
    return 0;
}

static int find_loaded_condition(const aledg_simulation *self, const char *name, aledg_error *error)
{
    if (self->last_try == ALEDG_FAILED)
        return aledg_fail(error, "the last try failed, so it has no loads; try the step again");
    if (self->last_try == ALEDG_RESUMED)
        return aledg_fail(error, "a resumed run has no loads until it tries a step");
    return find_condition(self, name, error);
}

int aledg_get_tractions(aledg_simulation *simulation, const char *boundary, double *tractions,
                        double *areas, aledg_error *error)
{
    const int condition = find_loaded_condition(simulation, boundary, error);
    if (condition < 0) return -1;
    aledg_outside_get_tractions(&simulation->run.model->grid, simulation->run.model->flow,
                                simulation->last_try == ALEDG_PENDING, condition, tractions, areas);
    return 0;
}

int aledg_get_force(aledg_simulation *simulation, const char *boundary, double force[3],
                    double torque[3], aledg_error *error)
{
    const int condition = find_loaded_condition(simulation, boundary, error);
    if (condition < 0) return -1;
    double load[6];
    aledg_outside_get_load(simulation->run.model->flow, simulation->last_try == ALEDG_PENDING,
                           condition, load);
    if (force) memcpy(force, load, 3 * sizeof *load);
    if (torque) memcpy(torque, load + 3, 3 * sizeof *load);
    return 0;
}
