#include "run/state.h"

static int begin(aledg_run_state *run, const aledg_run_request *request, MPI_Comm comm,
                 aledg_error *error)
{
    if (request->resume) return aledg_run_prepare_resumed(run, request, comm, error);
    if (aledg_run_prepare(run, request, comm, error) || aledg_run_start_output(run, error))
        return -1;
    return aledg_run_record_level(run, !run->problem->is_steady, error);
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
