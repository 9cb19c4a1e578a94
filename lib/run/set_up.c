/* A run's state, from its inputs to its first level, and its release. */
#include "run/state.h"

#include "base/parallel.h"
#include "run/inspect.h"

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

/* The earlier run tells when this one starts, and may hold tables whose files are gone. */
static int set_up_after(aledg_run_state *run, aledg_error *error)
{
    aledg_input_names names = run->request->inputs;
    aledg_run_file *old = run->rank == 0 ? aledg_run_open(run->request->from, error) : NULL;
    if (old) names.tables = old->header.tables;
    if (old && old->frames > 0) names.start = old->frame_time[old->frames - 1];
    const bool failed = aledg_agree(run->comm, run->rank == 0 && !old, error) ||
                        aledg_run_set_up(run, &names, error) ||
                        aledg_run_take_over(run, old, error);
    aledg_run_close(old);
    return failed ? -1 : 0;
}

int aledg_run_prepare(aledg_run_state *run, const aledg_run_request *request, MPI_Comm comm,
                      aledg_error *error)
{
    *run = aledg_run_new(request, comm);
    if (request->from ? set_up_after(run, error) : aledg_run_set_up(run, &request->inputs, error))
        return -1;
    const double rate = aledg_flow_accepted(run->model->flow).courant_rate;
    if (aledg_schedule_start_at(&run->driver.schedule, run->problem, run->now, rate, error))
        return aledg_fail_in(error, "%s", run->request->inputs.case_name);
    return aledg_run_inspect(run, error);
}

int aledg_run_release(aledg_run_state *run, bool complete, aledg_error *error)
{
    const int closed = aledg_run_finish(run->writer, complete, error);
    aledg_model_free(run->model);
    aledg_inputs_free(&run->inputs);
    aledg_pool_free(&run->pool);
    return aledg_agree(run->comm, closed, error);
}
