/* The messages and global reductions of a step, counted through MPI's profiling interface, so with
 * hypre's.
 *
 *   traffic CASE MESH [SECTION.KEY=VALUE]...
 *
 * The case must give dt. Prints the means over the steps after the fifth, for the busiest rank. */
#include "bench/arguments.h"

#include <math.h>

enum { MESSAGES, BYTES, REDUCTIONS, COUNTS, SKIPPED_STEPS = 5 };
static double counts[COUNTS];

int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
              MPI_Request *request)
{
    int size = 0;
    MPI_Type_size(datatype, &size);
    counts[MESSAGES]++;
    counts[BYTES] += (double)count * size;
    return PMPI_Isend(buf, count, datatype, dest, tag, comm, request);
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm)
{
    counts[REDUCTIONS]++;
    return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

static int count_steps(aledg_model *model, const aledg_problem *problem, double *means,
                       aledg_error *error)
{
    const long steps = problem->dt > 0 ? lround(problem->end / problem->dt) : 0;
    if (steps <= SKIPPED_STEPS)
        return aledg_fail(error, "give a dt for over %d steps", SKIPPED_STEPS);
    for (long step = 1; step <= steps; step++) {
        if (aledg_model_try(model, (double)step * problem->dt, error)) return -1;
        aledg_model_accept(model, model->clock.time, NAN);
        for (int i = 0; step == SKIPPED_STEPS && i < COUNTS; i++) counts[i] = 0;
    }
    for (int i = 0; i < COUNTS; i++) means[i] = counts[i] / (double)(steps - SKIPPED_STEPS);
    return MPI_Allreduce(MPI_IN_PLACE, means, COUNTS, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
}

int main(int argc, char **argv)
{
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    aledg_inputs inputs;
    aledg_model *model = model_from_arguments(argc, argv, &inputs);
    aledg_error error;
    double means[COUNTS];
    if (count_steps(model, aledg_case_problem(inputs.flow_case), means, &error)) stop(&error);
    if (rank == 0)
        printf("messages sent per step\t%.0f\nkB sent per step\t%.0f\nreductions per step\t%.0f\n",
               means[MESSAGES], means[BYTES] / 1e3, means[REDUCTIONS]);
    aledg_model_free(model);
    aledg_inputs_free(&inputs);
    return MPI_Finalize();
}
