#include "run/state.h"

#include "base/parallel.h"
#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static int remark_on_case(aledg_run_state *run, aledg_error *error)
{
    const aledg_run_observer *observer = &run->request->observer;
    char *rest = aledg_pool_string(&run->pool, aledg_case_warnings(run->inputs.flow_case));
    if (aledg_pool_check(&run->pool, error)) return -1;
    for (const char *line; observer->remark && (line = aledg_text_next_line(&rest));)
        observer->remark(observer->context, line);
    return 0;
}

static int name_items(aledg_run_state *run, aledg_run_header *header, aledg_error *error)
{
    const aledg_problem *problem = run->problem;
    const int surface_count = aledg_flow_surface_count(run->flow);
    const char **surfaces = aledg_pool_get(&run->pool, surface_count, sizeof *surfaces);
    const char **bodies = aledg_pool_get(&run->pool, problem->body_count, sizeof *bodies);
    const char **probes = aledg_pool_get(&run->pool, problem->probe_count, sizeof *probes);
    if (aledg_pool_check(&run->pool, error)) return -1;
    for (int i = 0; i < surface_count; i++) surfaces[i] = aledg_flow_surface_name(run->flow, i);
    for (int i = 0; i < problem->body_count; i++) bodies[i] = problem->bodies[i].name;
    for (int i = 0; i < problem->probe_count; i++) probes[i] = problem->probes[i].name;
    header->surfaces = (aledg_names){surface_count, surfaces};
    header->bodies = (aledg_names){problem->body_count, bodies};
    header->probes = (aledg_names){problem->probe_count, probes};
    return 0;
}

static int create_file(aledg_run_state *run, aledg_error *error)
{
    const char *earlier = run->inputs.history;
    aledg_buffer history = {0};
    aledg_buffer_add(&history, "%s%s%s", earlier, *earlier ? "\n" : "", run->request->command);
    aledg_run_header header = {.mesh = run->inputs.mesh,
                               .case_text = aledg_case_text(run->inputs.flow_case),
                               .history = history.text,
                               .degree = run->problem->degree,
                               .pressure_is_fixed = aledg_flow_pressure_is_fixed(run->flow),
                               .frames = run->schedule.frames};
    if (aledg_buffer_check(&history, error) == 0 && name_items(run, &header, error) == 0)
        run->writer = aledg_run_create(run->request->output, &header, error);
    free(history.text);
    return run->writer ? 0 : -1;
}

int aledg_run_prepare(aledg_run_state *run, const aledg_run_request *request, MPI_Comm comm,
                      aledg_error *error)
{
    *run = (aledg_run_state){
        .request = request, .comm = comm, .started = MPI_Wtime(), .framed_step = -1};
    MPI_Comm_rank(comm, &run->rank);
    if (aledg_inputs_load(&run->inputs, &run->request->inputs, run->comm, error)) return -1;
    run->problem = aledg_case_problem(run->inputs.flow_case);
    run->flow = aledg_flow_create(run->problem, run->inputs.mesh, run->comm, error);
    if (!run->flow) return -1;
    run->now = aledg_flow_measures(run->flow);
    const double rate = aledg_flow_courant_rate(run->flow);
    if (aledg_schedule_start(&run->schedule, run->problem, rate, error))
        return aledg_fail_in(error, "%s", run->request->inputs.case_name);
    return aledg_agree(comm, run->rank == 0 && remark_on_case(run, error), error);
}

int aledg_run_start_output(aledg_run_state *run, aledg_error *error)
{
    run->gather =
        aledg_gather_prepare(run->inputs.mesh, run->problem->degree, run->comm, &run->pool);
    if (aledg_agree_on_pool(run->comm, &run->pool, error)) return -1;
    return aledg_agree(run->comm, run->rank == 0 && create_file(run, error), error);
}

int aledg_run_write_frame(aledg_run_state *run, aledg_error *error)
{
    if (run->framed_step == run->now->step) return 0;
    run->framed_step = run->now->step;
    return aledg_gather_frame(&run->gather, run->flow, run->writer, error);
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

/* A cell outgrows its interior penalty well before it folds, so the flow may fail first. */
static void blame_motion(aledg_run_state *run, aledg_error *error)
{
    aledg_worst_cell worst;
    aledg_error lesser;
    if (strstr(error->message, "is inverted") || aledg_flow_rehearse(run->flow, &worst, &lesser) ||
        worst.ratio > 0)
        return;
    double centre[3];
    aledg_mesh_cell_centre(run->inputs.mesh, worst.cell, centre);
    aledg_error_set(error,
                    "at t = %g cell %" PRId64
                    ", first near %s, is inverted; the motion is too large "
                    "for this mesh. Before that, %s",
                    worst.time, worst.cell,
                    aledg_mesh_place(run->inputs.mesh->dimension, centre).text, error->message);
}

/* The last good level shows where a failure began. It takes the room of the frame at the end. */
static int fail_with_frame(aledg_run_state *run, aledg_error *error)
{
    aledg_error lesser;
    (void)aledg_run_write_frame(run, &lesser);
    blame_motion(run, error);
    return aledg_fail_in(error, "step %" PRId64, run->now->step + 1);
}

/* Adaptive steps also collapse in front of a cell that is about to fold, and never get there. A
 * step of the mean size goes past that moment, and so lets the solver name the real cause. */
static void explain_collapse(aledg_run_state *run, aledg_error *error)
{
    const aledg_measures *now = run->now;
    aledg_error cause;
    if (now->step == 0) return;
    if (aledg_flow_try(run->flow, now->time + now->time / (double)now->step, &cause) == 0) return;
    aledg_error_set(error, "the step has collapsed to %.3g, and one of the mean size fails: %s",
                    now->dt, cause.message);
}

static int try_next(aledg_run_state *run, aledg_stop *next, aledg_error *error)
{
    const double rate = aledg_flow_courant_rate(run->flow);
    if (aledg_schedule_next(&run->schedule, run->now, rate, next, error) == 0)
        return aledg_flow_try(run->flow, next->time, error);
    explain_collapse(run, error);
    return -1;
}

static int advance_to_end(aledg_run_state *run, aledg_error *error)
{
    if (aledg_run_record_level(run, true, error)) return -1;
    for (aledg_stop next = {0}; !next.is_last;) {
        if (try_next(run, &next, error)) return fail_with_frame(run, error);
        aledg_flow_accept(run->flow);
        if (aledg_run_record_level(run, next.is_frame, error)) return -1;
    }
    return 0;
}

int aledg_run_release(aledg_run_state *run, bool complete, aledg_error *error)
{
    const int closed = aledg_run_finish(run->writer, complete, error);
    if (run->flow) aledg_flow_free(run->flow);
    aledg_inputs_free(&run->inputs);
    aledg_pool_free(&run->pool);
    return aledg_agree(run->comm, closed, error);
}

int aledg_run(const aledg_run_request *request, MPI_Comm comm, aledg_error *error)
{
    aledg_run_state run;
    const bool failed = aledg_run_prepare(&run, request, comm, error) ||
                        aledg_run_start_output(&run, error) || advance_to_end(&run, error);
    aledg_error lesser;
    const int closed = aledg_run_release(&run, !failed, failed ? &lesser : error);
    return failed ? -1 : closed;
}
