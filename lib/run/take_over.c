/* Starting from the last frame of another run. */
#include "run/state.h"

#include "base/parallel.h"
#include "run/carry.h"

#include <string.h>

typedef struct {
    aledg_run_state *run;
    double *start;             /* the time, then [body][ALEDG_BODY_VALUES] */
    const aledg_run_file *old; /* on the first rank */
} take_over;

/* A body that the old run lacks was a wall at rest there. */
static int read_bodies(const take_over *job, aledg_error *error)
{
    const aledg_run_file *old = job->old;
    const aledg_problem *problem = job->run->problem;
    int64_t record = old->records;
    for (double time = INFINITY; old->header.bodies.count && time > job->start[0];)
        if (aledg_run_read_series(old, ALEDG_SERIES_TIME, --record, 1, &time, error)) return -1;
    for (int b = 0; b < problem->body_count; b++)
        for (int item = 0; item < old->header.bodies.count; item++)
            if (strcmp(old->header.bodies.name[item], problem->bodies[b].name) == 0 &&
                aledg_run_read_group(old, ALEDG_BODIES, item, record, 1,
                                     job->start + 1 + b * ALEDG_BODY_VALUES, error))
                return -1;
    return 0;
}

static int check_old_run(const take_over *job, aledg_error *error)
{
    const aledg_run_file *old = job->old;
    const int dimension = job->run->inputs.mesh->dimension;
    if (old->frames == 0) return aledg_fail(error, "%s: has no frame to start from", old->name);
    if (old->dimension != dimension)
        return aledg_fail(error, "%s: is a run in %dD, but the mesh is in %dD", old->name,
                          old->dimension, dimension);
    job->start[0] = old->frame_time[old->frames - 1];
    if (job->start[0] < job->run->problem->end || job->run->problem->is_steady) return 0;
    return aledg_fail(error,
                      "%s: its last frame is at t = %.10g, and the new run goes on from there; "
                      "set a later time.end",
                      old->name, job->start[0]);
}

static int carry_over(take_over *job, aledg_pool *pool, aledg_error *error)
{
    aledg_run_state *run = job->run;
    const int count = 1 + run->problem->body_count * ALEDG_BODY_VALUES;
    job->start = aledg_pool_get(pool, count, sizeof *job->start);
    bool *is_loaded = aledg_pool_get(pool, run->model->registry.field_count, sizeof *is_loaded);
    if (aledg_agree_on_pool(run->comm, pool, error) ||
        aledg_agree(run->comm, job->old && (check_old_run(job, error) || read_bodies(job, error)),
                    error) ||
        aledg_carry_fields(&run->gather, &run->model->registry, job->old, is_loaded, error))
        return -1;
    MPI_Bcast(job->start, count, MPI_DOUBLE, 0, run->comm);
    const double time = run->problem->is_steady ? run->problem->end : job->start[0];
    return aledg_model_start_at(run->model, time, job->start + 1, is_loaded, error);
}

int aledg_run_take_over(aledg_run_state *run, const aledg_run_file *old, aledg_error *error)
{
    take_over job = {.run = run, .old = old};
    aledg_pool pool = {0};
    const int status = carry_over(&job, &pool, error);
    aledg_pool_free(&pool);
    return status;
}
