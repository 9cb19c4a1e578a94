/* The public interface: a run whose steps the caller takes. */
#include "aledg.h"

#include "base/parallel.h"
#include "base/spelling.h"
#include "coupling/outside.h"
#include "run/state.h"

#include <stdlib.h>
#include <string.h>

static const double round_off = 1e-9; /* of a time, relative to a step or an interval */

typedef enum { ACCEPTED, PENDING, FAILED } try_outcome;

struct aledg_simulation {
    aledg_run_request request;
    aledg_run_state run;
    bool records, lost_records;
    try_outcome last_try;
    aledg_stop planned;
};

static int plan_next_time(aledg_simulation *self, aledg_error *error)
{
    aledg_driver *driver = &self->run.driver;
    const int status =
        driver->now->time < driver->problem->end ? aledg_driver_propose(driver, error) : 0;
    self->planned = driver->next;
    return status;
}

static double intervals_passed(const aledg_problem *problem, double time)
{
    return problem->interval > 0 ? floor(time / problem->interval + round_off) : 0;
}

/* The steps are not known ahead, so a frame falls on the first at or after its time. */
static int start_recording(aledg_run_state *run, aledg_error *error)
{
    run->driver.schedule.frames =
        2 + (int64_t)fmin(intervals_passed(run->problem, run->problem->end), ALEDG_MAX_FRAMES);
    return aledg_run_start_output(run, error) || aledg_run_record_level(run, true, error) ? -1 : 0;
}

static int check_start(const char *case_name, const char *mesh, aledg_error *error)
{
    int started = 0;
    MPI_Initialized(&started);
    if (!started) return aledg_fail(error, "aledg_open: MPI does not run; call MPI_Init first");
    return case_name && mesh ? 0
                             : aledg_fail(error, "aledg_open: the case and the mesh need names");
}

aledg_simulation *aledg_open(const char *case_name, const char *mesh, const char *const *settings,
                             const char *output, MPI_Comm comm, aledg_error *error)
{
    if (check_start(case_name, mesh, error)) return NULL;
    aledg_simulation *self = calloc(1, sizeof *self);
    if (aledg_agree(comm, self ? 0 : aledg_fail(error, "out of memory"), error)) {
        free(self);
        return NULL;
    }
    int count = 0;
    while (settings && settings[count]) count++;
    self->request = (aledg_run_request){.inputs = {.case_name = case_name,
                                                   .overrides = settings,
                                                   .override_count = count,
                                                   .mesh_path = mesh},
                                        .output = output,
                                        .command = "aledg_open"};
    self->records = output;
    const int status = aledg_run_prepare(&self->run, &self->request, comm, error);
    self->run.driver.is_led = true;
    if (status == 0 && plan_next_time(self, error) == 0 &&
        (!output || start_recording(&self->run, error) == 0))
        return self;
    aledg_error lesser;
    (void)aledg_run_release(&self->run, false, &lesser);
    free(self);
    return NULL;
}

int aledg_close(aledg_simulation *simulation, aledg_error *error)
{
    if (!simulation) return 0;
    aledg_run_state *run = &simulation->run;
    const bool failed = simulation->records && aledg_run_write_frame(run, error);
    const bool complete =
        !failed && !simulation->lost_records && run->now->time >= run->problem->end;
    aledg_error lesser;
    const int closed = aledg_run_release(run, complete, failed ? &lesser : error);
    free(simulation);
    return failed ? -1 : closed;
}

double aledg_time(const aledg_simulation *simulation)
{
    return simulation->run.now->time;
}

double aledg_next_time(const aledg_simulation *simulation)
{
    return simulation->planned.time;
}

double aledg_end_time(const aledg_simulation *simulation)
{
    return simulation->run.problem->end;
}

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
    return 0;
}

int aledg_try_step(aledg_simulation *simulation, double time, aledg_error *error)
{
    aledg_run_state *run = &simulation->run;
    const double now = run->now->time, end = run->problem->end;
    if (fabs(time - end) < 1e3 * round_off * (end - now)) time = end;
    if (!(time > now && time <= end))
        return aledg_fail(error,
                          "a step to t = %.12g must end after the last one, at %.12g, and not "
                          "after time.end, %.12g",
                          time, now, end);
    run->driver.next =
        time == simulation->planned.time ? simulation->planned : (aledg_stop){.time = time};
    simulation->last_try = aledg_driver_try(&run->driver, error) ? FAILED : PENDING;
    return simulation->last_try == FAILED ? -1 : 0;
}

static int find_loaded_condition(const aledg_simulation *self, const char *name, aledg_error *error)
{
    if (self->last_try == FAILED)
        return aledg_fail(error, "the last try failed, so it has no loads; try the step again");
    return find_condition(self, name, error);
}

int aledg_get_tractions(aledg_simulation *simulation, const char *boundary, double *tractions,
                        double *areas, aledg_error *error)
{
    const int condition = find_loaded_condition(simulation, boundary, error);
    if (condition < 0) return -1;
    aledg_outside_get_tractions(&simulation->run.model->grid, simulation->run.model->flow,
                                simulation->last_try == PENDING, condition, tractions, areas);
    return 0;
}

int aledg_get_force(aledg_simulation *simulation, const char *boundary, double force[3],
                    double torque[3], aledg_error *error)
{
    const int condition = find_loaded_condition(simulation, boundary, error);
    if (condition < 0) return -1;
    double load[6];
    aledg_outside_get_load(simulation->run.model->flow, simulation->last_try == PENDING, condition,
                           load);
    if (force) memcpy(force, load, 3 * sizeof *load);
    if (torque) memcpy(torque, load + 3, 3 * sizeof *load);
    return 0;
}

int aledg_accept_step(aledg_simulation *simulation, aledg_error *error)
{
    aledg_run_state *run = &simulation->run;
    if (simulation->last_try != PENDING)
        return aledg_fail(error, "there is no step to accept; aledg_try_step must succeed first");
    const double passed = intervals_passed(run->problem, run->now->time);
    aledg_driver_accept(&run->driver);
    simulation->last_try = ACCEPTED;
    const bool is_frame = intervals_passed(run->problem, run->now->time) > passed;
    if (simulation->records && aledg_run_record_level(run, is_frame, error)) {
        simulation->lost_records = true;
        return -1;
    }
    return plan_next_time(simulation, error);
}
