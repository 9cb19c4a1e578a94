/* The steps of a run, and the three ways in which they end: done, stopped or failed. */
#include "run/state.h"

#include "base/parallel.h"
#include "state/bdf.h"

#include <inttypes.h>
#include <string.h>

static const double slow_disk = 50e6; /* bytes per second, until a checkpoint has been timed */

/* A cell outgrows its interior penalty well before it folds, so the flow may fail first. */
static void blame_motion(aledg_run_state *run, aledg_error *error)
{
    aledg_worst_cell worst;
    aledg_error lesser;
    if (strstr(error->message, "is inverted") ||
        aledg_model_rehearse(run->model, &worst, &lesser) || worst.ratio > 0)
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
    return aledg_fail_in(error, "%s %" PRId64, run->problem->is_steady ? "iteration" : "step",
                         run->now->step + 1);
}

static aledg_watch start_watch(const aledg_run_state *run)
{
    const aledg_run_request *request = run->request;
    const double now = MPI_Wtime();
    double values = 0; /* per cell: each level holds about two of each field, and a frame one */
    for (int i = 0; i < run->model->registry.field_count; i++)
        values += (2 * ALEDG_MAX_LEVELS + 1) *
                  aledg_field_size(&run->model->registry.fields[i], run->inputs.mesh->dimension);
    return (aledg_watch){
        .period = run->resumable ? run->problem->checkpoint : 0,
        .deadline = request->max_wall > 0 ? run->launched + request->max_wall : INFINITY,
        .saved = now,
        .stepped = now,
        .save_cost = (double)run->inputs.mesh->cells * values * sizeof(double) / slow_disk};
}

static aledg_verdict judge(aledg_run_state *run)
{
    const aledg_run_request *request = run->request;
    const aledg_verdict own = aledg_watch_step(&run->watch, MPI_Wtime());
    const bool is_asked = request->wants_stop && request->wants_stop();
    return (aledg_verdict)aledg_max(run->comm, is_asked ? ALEDG_STOP : own);
}

static int stop_early(aledg_run_state *run, aledg_error *error)
{
    const aledg_measures *now = run->now;
    if (aledg_run_end_steps(run, error)) return -1;
    if (!run->resumable)
        return aledg_fail(error,
                          "stopped at t = %.10g; a run into a pipe has no checkpoint, but --from "
                          "goes on from its last frame",
                          now->time);
    aledg_error_set(error, "%s: stopped at t = %.10g, step %" PRId64 "; continue it with --resume",
                    run->request->output, now->time, now->step);
    return ALEDG_RUN_STOPPED;
}

static void voice_doubts(aledg_run_state *run)
{
    aledg_error warning;
    if (run->rank == 0 && aledg_doubts_arise(&run->doubts, &run->driver, &warning))
        aledg_run_remark(run, "%s", warning.message);
    const aledg_steady *steady = run->model->steady;
    if (!steady || !aledg_steady_is_reached(steady)) return;
    for (int i = 0; aledg_steady_doubt(steady, i); i++)
        aledg_run_remark(run, "%s", aledg_steady_doubt(steady, i));
}

static void doubt_mesh(aledg_run_state *run)
{
    aledg_error warning;
    if (aledg_mesh_is_too_coarse(run->model, &run->doubts.extremes, &run->gather, &warning))
        aledg_run_remark(run, "%s", warning.message);
}

void aledg_run_begin_steps(aledg_run_state *run)
{
    run->resumable =
        aledg_max(run->comm, run->writer && !aledg_run_writer_is_stream(run->writer)) > 0;
    if (run->resumable && run->request->listen) run->request->listen();
    run->model->grid.profile = run->request->profile;
    run->watch = start_watch(run);
    voice_doubts(run);
}

int aledg_run_keep_step(aledg_run_state *run, bool is_frame, aledg_error *error)
{
    aledg_profile_enter(run->request->profile, ALEDG_IN_OUTPUT);
    voice_doubts(run);
    if (aledg_run_record_level(run, is_frame, error)) {
        run->lost_records = true;
        return -1;
    }
    if (aledg_driver_is_done(&run->driver) || run->lost_records) return 0;
    const aledg_verdict verdict = judge(run);
    if (verdict == ALEDG_STOP) return stop_early(run, error);
    if (verdict != ALEDG_SAVE) return 0;
    const int status = aledg_run_save_checkpoint(run, error);
    aledg_watch_saved(&run->watch, MPI_Wtime());
    return status;
}

/* The frame of a stop comes after the checkpoint, so that a resumed run knows to drop it. */
int aledg_run_end_steps(aledg_run_state *run, aledg_error *error)
{
    if (aledg_driver_is_done(&run->driver)) {
        if (aledg_run_write_frame(run, error)) return -1;
        doubt_mesh(run);
    }
    if (!run->resumable || run->lost_records || aledg_run_save_checkpoint(run, error) == 0)
        return aledg_run_write_frame(run, error);
    aledg_error lesser;
    (void)aledg_run_write_frame(run, &lesser);
    return -1;
}

int aledg_run_advance(aledg_run_state *run, aledg_error *error)
{
    aledg_run_begin_steps(run);
    while (!aledg_driver_is_done(&run->driver)) {
        if (aledg_driver_step(&run->driver, error)) return fail_with_frame(run, error);
        const int status = aledg_run_keep_step(run, run->driver.next.is_frame, error);
        if (status) return status;
    }
    return aledg_run_end_steps(run, error);
}
