/* The public interface: a run whose steps the caller takes. */
#include "run/simulation.h"

#include "base/parallel.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double round_off = 1e-6; /* of the end, relative to the last step */

static int plan_next_time(aledg_simulation *self, aledg_error *error)
{
    aledg_driver *driver = &self->run.driver;
    self->unplanned = driver->schedule;
    const int status =
        driver->now->time < driver->problem->end ? aledg_driver_propose(driver, error) : 0;
    self->planned = driver->next;
    return status;
}

/* Checkpoints go beside the run, though the program may free its name or change directory. */
static const char *lasting_path(const char *path, aledg_pool *pool)
{
    char *folder = *path == '/' ? NULL : getcwd(NULL, 0);
    const size_t size = (folder ? strlen(folder) : 0) + strlen(path) + 2;
    char *whole = aledg_pool_get(pool, size, 1);
    if (whole) (void)snprintf(whole, size, "%s%s%s", folder ? folder : "", folder ? "/" : "", path);
    free(folder);
    return whole;
}

static int prepare_run(aledg_simulation *self, MPI_Comm comm, aledg_error *error)
{
    aledg_run_state *run = &self->run;
    if (self->request.resume)
        return aledg_run_prepare_resumed(run, &self->request, comm, error)
                   ? -1
                   : plan_next_time(self, error);
    if (aledg_run_prepare(run, &self->request, comm, error) || aledg_run_hand_over(run, error) ||
        plan_next_time(self, error))
        return -1;
    if (!self->request.output) return 0;
    return aledg_run_start_output(run, error) ? -1 : aledg_run_record_level(run, true, error);
}

static int prepare(aledg_simulation *self, MPI_Comm comm, aledg_error *error)
{
    aledg_run_state *run = &self->run;
    aledg_run_request *request = &self->request;
    if (prepare_run(self, comm, error)) return -1;
    if (request->output) request->output = lasting_path(request->output, &run->pool);
    self->is_unset = aledg_pool_get(&run->pool, run->problem->condition_count, sizeof(bool));
    if (aledg_agree_on_pool(comm, &run->pool, error)) return -1;
    for (int c = 0; c < run->problem->condition_count; c++)
        self->is_unset[c] = request->resume && run->problem->conditions[c].driven;
    self->last_try = request->resume ? ALEDG_RESUMED : ALEDG_ACCEPTED;
    aledg_run_begin_steps(run);
    return 0;
}

static aledg_simulation *create(aledg_run_request request, MPI_Comm comm, aledg_error *error)
{
    aledg_simulation *self = calloc(1, sizeof *self);
    if (aledg_agree(comm, self ? 0 : aledg_fail(error, "out of memory"), error)) {
        free(self);
        return NULL;
    }
    aledg_input_names *inputs = &request.inputs;
    while (inputs->overrides && inputs->overrides[inputs->override_count]) inputs->override_count++;
    request.is_led = true;
    self->request = request;
    if (prepare(self, comm, error) == 0) return self;
    aledg_error lesser;
    (void)aledg_run_release(&self->run, false, &lesser);
    free(self);
    return NULL;
}

static int check_call(const char *call, bool has_names, const char *complaint, aledg_error *error)
{
    int started = 0;
    MPI_Initialized(&started);
    if (!started) return aledg_fail(error, "%s: MPI does not run; call MPI_Init first", call);
    return has_names ? 0 : aledg_fail(error, "%s: %s", call, complaint);
}

aledg_simulation *aledg_open(const char *case_name, const char *mesh, const char *const *settings,
                             const char *output, MPI_Comm comm, aledg_error *error)
{
    if (check_call(__func__, case_name && mesh, "the case and the mesh need names", error))
        return NULL;
    const aledg_run_request request = {
        .inputs = {.case_name = case_name, .overrides = settings, .mesh_path = mesh},
        .output = output,
        .command = __func__};
    return create(request, comm, error);
}

aledg_simulation *aledg_resume(const char *output, const char *const *settings, MPI_Comm comm,
                               aledg_error *error)
{
    if (check_call(__func__, output && strcmp(output, "-") != 0, "the run needs the name of a file",
                   error))
        return NULL;
    const aledg_run_request request = {
        .inputs = {.overrides = settings}, .output = output, .command = __func__, .resume = true};
    return create(request, comm, error);
}

int aledg_save_checkpoint(aledg_simulation *simulation, aledg_error *error)
{
    aledg_run_state *run = &simulation->run;
    if (!run->resumable) return aledg_fail(error, "only a run that goes to a file has checkpoints");
    if (run->lost_records)
        return aledg_fail(error, "%s: an earlier write failed", run->request->output);
    const aledg_schedule planned = run->driver.schedule;
    run->driver.schedule = simulation->unplanned;
    const int status = aledg_run_save_checkpoint(run, error);
    run->driver.schedule = planned;
    return status;
}

int aledg_close(aledg_simulation *simulation, aledg_error *error)
{
    if (!simulation) return 0;
    aledg_run_state *run = &simulation->run;
    run->driver.schedule = simulation->unplanned;
    const bool failed = simulation->request.output && aledg_run_end_steps(run, error);
    const bool complete = !failed && !run->lost_records && run->now->time >= run->problem->end;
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

static int check_displacements(const aledg_simulation *self, aledg_error *error)
{
    const aledg_problem *problem = self->run.problem;
    for (int c = 0; c < problem->condition_count; c++)
        if (self->is_unset[c])
            return aledg_fail(error,
                              "a resumed run needs the displacement of boundary '%s'; call "
                              "aledg_set_displacement first",
                              problem->conditions[c].name);
    return 0;
}

int aledg_try_step(aledg_simulation *simulation, double time, aledg_error *error)
{
    aledg_run_state *run = &simulation->run;
    const double now = run->now->time, end = run->problem->end;
    if (fabs(time - end) < round_off * (end - now)) time = end;
    if (!(time > now && time <= end))
        return aledg_fail(error,
                          "a step to t = %.12g must end after the last one, at %.12g, and not "
                          "after time.end, %.12g",
                          time, now, end);
    if (check_displacements(simulation, error)) return -1;
    run->driver.next =
        time == simulation->planned.time ? simulation->planned : (aledg_stop){.time = time};
    simulation->last_try = aledg_driver_try(&run->driver, error) ? ALEDG_FAILED : ALEDG_PENDING;
    return simulation->last_try == ALEDG_FAILED ? -1 : 0;
}

int aledg_accept_step(aledg_simulation *simulation, aledg_error *error)
{
    aledg_run_state *run = &simulation->run;
    if (simulation->last_try != ALEDG_PENDING)
        return aledg_fail(error, "there is no step to accept; aledg_try_step must succeed first");
    const double due = aledg_frames_due(run->problem, run->now->time);
    aledg_driver_accept(&run->driver);
    simulation->last_try = ALEDG_ACCEPTED;
    const bool is_frame = aledg_frames_due(run->problem, run->now->time) > due;
    const bool failed = simulation->request.output && aledg_run_keep_step(run, is_frame, error);
    aledg_error lesser;
    return plan_next_time(simulation, failed ? &lesser : error) || failed ? -1 : 0;
}
