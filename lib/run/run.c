#include "run/state.h"

#include "base/parallel.h"
#include "base/text.h"
#include "file/checkpoint_file.h"
#include "run/inspect.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void aledg_run_remark(const aledg_run_state *run, const char *format, ...)
{
    const aledg_run_observer *observer = &run->request->observer;
    if (run->rank != 0 || !observer->remark) return;
    char line[sizeof(aledg_error)];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    observer->remark(observer->context, line);
}

static int name_items(aledg_run_state *run, aledg_run_header *header, aledg_error *error)
{
    const aledg_problem *problem = run->problem;
    const int surface_count = run->model->grid.conditions.surfaces;
    const char **surfaces = aledg_pool_get(&run->pool, surface_count, sizeof *surfaces);
    const char **bodies = aledg_pool_get(&run->pool, problem->body_count, sizeof *bodies);
    const char **probes = aledg_pool_get(&run->pool, problem->probe_count, sizeof *probes);
    if (aledg_pool_check(&run->pool, error)) return -1;
    for (int i = 0; i < surface_count; i++)
        surfaces[i] = run->model->grid.conditions.surface_names[i];
    for (int i = 0; i < problem->body_count; i++) bodies[i] = problem->bodies[i].name;
    for (int i = 0; i < problem->probe_count; i++) probes[i] = problem->probes[i].name;
    header->surfaces = (aledg_names){surface_count, surfaces};
    header->bodies = (aledg_names){problem->body_count, bodies};
    header->probes = (aledg_names){problem->probe_count, probes};
    return 0;
}

static int create_file(aledg_run_state *run, aledg_error *error)
{
    if (!run->request->force && aledg_checkpoint_awaits(run->request->output))
        return aledg_fail(error,
                          "%s: is an unfinished run with a checkpoint; continue it with "
                          "--resume, or replace it with --force",
                          run->request->output);
    const char *earlier = run->inputs.history;
    aledg_buffer history = {0};
    aledg_buffer_add(&history, "%s%s%s", earlier, *earlier ? "\n" : "", run->request->command);
    aledg_run_header header = {.mesh = run->inputs.mesh,
                               .case_text = aledg_case_text(run->inputs.flow_case),
                               .history = history.text,
                               .degree = run->problem->degree,
                               .pressure_is_fixed = run->model->grid.conditions.pressure_fixed,
                               .frames = run->driver.schedule.frames,
                               .contents = &run->model->registry};
    if (aledg_buffer_check(&history, error) == 0 && name_items(run, &header, error) == 0)
        run->writer = aledg_run_create(run->request->output, &header, error);
    free(history.text);
    if (run->writer && !aledg_run_writer_is_stream(run->writer))
        aledg_checkpoint_remove(run->request->output);
    return run->writer ? 0 : -1;
}

aledg_run_state aledg_run_new(const aledg_run_request *request, MPI_Comm comm)
{
    aledg_run_state run = {.request = request, .comm = comm, .framed_step = -1};
    run.launched = run.started = MPI_Wtime();
    MPI_Comm_rank(comm, &run.rank);
    return run;
}

int aledg_run_set_up(aledg_run_state *run, const aledg_input_names *names, aledg_error *error)
{
    if (aledg_inputs_load(&run->inputs, names, run->comm, error)) return -1;
    run->problem = aledg_case_problem(run->inputs.flow_case);
    run->model = aledg_model_create(run->problem, run->inputs.mesh, run->comm, error);
    if (!run->model) return -1;
    run->now = &run->model->measures;
    run->driver = aledg_driver_new(run->model);
    run->gather = aledg_gather_prepare(run->inputs.mesh, run->comm, &run->pool);
    return aledg_agree_on_pool(run->comm, &run->pool, error);
}

int aledg_run_prepare(aledg_run_state *run, const aledg_run_request *request, MPI_Comm comm,
                      aledg_error *error)
{
    *run = aledg_run_new(request, comm);
    if (aledg_run_set_up(run, &request->inputs, error) ||
        (request->from && aledg_run_take_over(run, error)))
        return -1;
    const double rate = aledg_flow_accepted(run->model->flow).courant_rate;
    if (aledg_schedule_start_at(&run->driver.schedule, run->problem, run->now, rate, error))
        return aledg_fail_in(error, "%s", run->request->inputs.case_name);
    return aledg_run_inspect(run, error);
}

int aledg_run_start_output(aledg_run_state *run, aledg_error *error)
{
    return aledg_agree(run->comm, run->rank == 0 && create_file(run, error), error);
}

int aledg_run_write_frame(aledg_run_state *run, aledg_error *error)
{
    if (run->framed_step == run->now->step) return 0;
    run->framed_step = run->now->step;
    return aledg_gather_frame(&run->gather, &run->model->registry, run->now->time, run->writer,
                              error);
}

int aledg_run_record_level(aledg_run_state *run, bool is_frame, aledg_error *error)
{
    const aledg_run_observer *observer = &run->request->observer;
    int status = 0;
    if (run->rank == 0) {
        status = aledg_run_write_step(run->writer, run->now, MPI_Wtime() - run->started, error);
        if (observer->progress) observer->progress(observer->context, run->now, run->problem->end);
    }
    if (aledg_agree(run->comm, status, error)) return -1;
    return is_frame ? aledg_run_write_frame(run, error) : 0;
}

int aledg_run_release(aledg_run_state *run, bool complete, aledg_error *error)
{
    const int closed = aledg_run_finish(run->writer, complete, error);
    aledg_model_free(run->model);
    aledg_inputs_free(&run->inputs);
    aledg_pool_free(&run->pool);
    return aledg_agree(run->comm, closed, error);
}

static int begin(aledg_run_state *run, const aledg_run_request *request, MPI_Comm comm,
                 aledg_error *error)
{
    if (request->resume) return aledg_run_prepare_resumed(run, request, comm, error);
    if (aledg_run_prepare(run, request, comm, error) || aledg_run_start_output(run, error))
        return -1;
    return aledg_run_record_level(run, true, error);
}

/* The mean over the ranks. */
static void close_profile(aledg_profile *profile, MPI_Comm comm)
{
    int ranks;
    MPI_Comm_size(comm, &ranks);
    aledg_profile_enter(profile, ALEDG_IN_OUTPUT);
    MPI_Allreduce(MPI_IN_PLACE, profile->seconds, ALEDG_ACTIVITIES, MPI_DOUBLE, MPI_SUM, comm);
    for (int i = 0; i < ALEDG_ACTIVITIES; i++) profile->seconds[i] /= ranks;
}

int aledg_run(const aledg_run_request *request, MPI_Comm comm, aledg_error *error)
{
    if (request->profile) *request->profile = (aledg_profile){.since = MPI_Wtime()};
    aledg_run_state run;
    int status = begin(&run, request, comm, error);
    if (status == 0 && run.model) status = aledg_run_advance(&run, error);
    aledg_error lesser;
    const int closed = aledg_run_release(&run, status == 0, status < 0 ? &lesser : error);
    if (request->profile) close_profile(request->profile, comm);
    return status < 0 || closed ? -1 : status;
}
