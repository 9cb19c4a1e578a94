/* A run's state, to its checkpoint and back. */
#include "run/state.h"

#include "base/parallel.h"
#include "file/checkpoint_file.h"

#include <math.h>
#include <string.h>

typedef enum { DEFINING, WRITING, READING } pass;

/* The archive of a checkpoint. A failure sticks. */
typedef struct {
    aledg_archive archive;
    aledg_run_state *run;
    aledg_dataset *file; /* on the first rank */
    pass pass;
    int status;
    aledg_error *error;
    const aledg_store *store;
    aledg_stored_field field; /* on its way */
} transfer;

static int move_rows(const transfer *job, const aledg_checkpoint_array *array, size_t first,
                     size_t rows, double *values)
{
    const int id = aledg_checkpoint_find(job->file, array, job->error);
    if (id < 0) return -1;
    if (job->pass == WRITING)
        return aledg_dataset_write(job->file, id, first, rows, values, job->error);
    if (aledg_dataset_read(job->file, id, first, rows, values, job->error)) return -1;
    for (size_t i = 0; i < (array->cells ? rows : 1) * array->size; i++)
        if (!isfinite(values[i]))
            return aledg_fail(job->error, "%s: is damaged: variable '%s' is not finite",
                              job->file->name, array->name);
    return 0;
}

/* The first release had no control of the error, which starts afresh from its checkpoints. */
static bool is_left_out(const transfer *job, const char *name)
{
    return job->pass == READING && strncmp(name, "control_", strlen("control_")) == 0 &&
           !aledg_checkpoint_holds(job->file, "control_step");
}

static void move_numbers(aledg_archive *archive, const char *name, const char *meaning,
                         double *values, int count)
{
    transfer *job = (transfer *)archive;
    if (count == 0) return;
    const aledg_checkpoint_array array = {name, meaning, 0, count};
    if (job->file && !job->status && !is_left_out(job, name))
        job->status = job->pass == DEFINING ? aledg_checkpoint_define(job->file, &array, job->error)
                                            : move_rows(job, &array, 0, count, values);
    if (job->pass == READING) MPI_Bcast(values, count, MPI_DOUBLE, 0, job->run->comm);
}

static void move_cell(void *context, aledg_global cell, double *values)
{
    const transfer *job = context;
    if (job->pass == READING)
        job->store->load_cell(job->store->owner, &job->field, cell, values);
    else
        job->store->save_cell(job->store->owner, &job->field, cell, values);
}

static aledg_checkpoint_array field_array(const transfer *job)
{
    return (aledg_checkpoint_array){job->field.name, job->field.meaning,
                                    job->run->inputs.mesh->cells, job->field.size};
}

static int move_block(void *context, aledg_global first, aledg_global count, double *values,
                      aledg_error *error)
{
    const transfer *job = context;
    const aledg_checkpoint_array array = field_array(job);
    (void)error; /* it is the job's */
    return move_rows(job, &array, first, count, values);
}

static int move_field(transfer *job)
{
    aledg_run_state *run = job->run;
    const aledg_cell_stream stream = {job->field.size, move_cell, move_block, job};
    if (job->pass == WRITING) return aledg_gather_cells(&run->gather, &stream, job->error);
    if (job->pass == READING) return aledg_scatter_cells(&run->gather, &stream, job->error);
    const aledg_checkpoint_array array = field_array(job);
    return aledg_agree(
        run->comm, job->file && aledg_checkpoint_define(job->file, &array, job->error), job->error);
}

static int move_state(aledg_run_state *run, aledg_dataset *file, pass kind, aledg_error *error)
{
    transfer job = {{move_numbers}, run, file, kind, .error = error};
    double wall = MPI_Wtime() - run->started;
    aledg_driver_archive(&run->driver, &job.archive);
    aledg_archive_number(&job.archive, "wall", "seconds of wall time so far", &wall);
    const bool is_framed =
        aledg_archive_count(&job.archive, "control_frame", "1 if a frame was due at the last step",
                            kind == READING || run->framed_step == run->now->step, 1);
    if (kind != READING && run->request->is_led)
        (void)aledg_archive_count(&job.archive, ALEDG_LED_MARK, "1: a program took the steps", 1,
                                  1);
    if (kind == READING) run->framed_step = is_framed ? run->now->step : -1;
    if (kind == READING) run->started = run->launched - wall;
    if (aledg_agree(run->comm, job.status, error)) return -1;
    for (int store = 0; store < run->model->registry.store_count; store++) {
        job.store = &run->model->registry.stores[store];
        for (int i = 0; job.store->describe(job.store->owner, i, &job.field); i++)
            if (move_field(&job)) return -1;
    }
    return 0;
}

/* The run goes to the disk first: a checkpoint must never be ahead of it. */
int aledg_run_save_checkpoint(aledg_run_state *run, aledg_error *error)
{
    aledg_dataset *file = NULL;
    if (run->writer && aledg_run_sync(run->writer, error) == 0)
        file =
            aledg_checkpoint_create(run->request->output, aledg_run_writer_identifier(run->writer),
                                    run->request->command, error);
    if (aledg_agree(run->comm, run->writer && !file, error) ||
        move_state(run, file, DEFINING, error) ||
        aledg_agree(run->comm, file && aledg_dataset_end_definitions(file, error), error) ||
        move_state(run, file, WRITING, error)) {
        aledg_dataset_close(file);
        return -1;
    }
    return aledg_agree(run->comm, file && aledg_dataset_commit(file, error), error);
}

int aledg_run_load_checkpoint(aledg_run_state *run, aledg_dataset *file, aledg_error *error)
{
    return move_state(run, file, READING, error);
}
