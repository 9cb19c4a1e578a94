/* What a run puts out: remarks, and its file with the records and frames. */
#include "run/state.h"

#include "base/parallel.h"
#include "base/text.h"
#include "file/checkpoint_file.h"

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
                               .contents = &run->model->registry,
                               .tables = aledg_case_tables(run->inputs.flow_case)};
    if (aledg_buffer_check(&history, error) == 0 && name_items(run, &header, error) == 0)
        run->writer = aledg_run_create(run->request->output, &header, error);
    free(history.text);
    if (run->writer && !aledg_run_writer_is_stream(run->writer))
        aledg_checkpoint_remove(run->request->output);
    return run->writer ? 0 : -1;
}

int aledg_run_start_output(aledg_run_state *run, aledg_error *error)
{
    const aledg_problem *problem = run->problem;
    if (problem->has_mean && !problem->is_steady && problem->mean_start >= problem->end)
        aledg_run_remark(run,
                         "warning: the run ends at t = %g, and its means start only at %g; lower "
                         "mean.start, or resume with a later time.end",
                         problem->end, problem->mean_start);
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
