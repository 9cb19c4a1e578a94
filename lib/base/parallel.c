#include "base/parallel.h"

#include <limits.h>

int aledg_any_failed(MPI_Comm comm, int status, aledg_error *error)
{
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    int first = status ? rank : INT_MAX;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm);
    if (first == INT_MAX) return 0;
    MPI_Bcast(error->message, sizeof error->message, MPI_CHAR, first, comm);
    return 1;
}

double aledg_sum(MPI_Comm comm, double value)
{
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, comm);
    return value;
}

double aledg_max(MPI_Comm comm, double value)
{
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, comm);
    return value;
}

double aledg_sum_on_machine(MPI_Comm comm, double value)
{
    MPI_Comm machine;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    value = aledg_sum(machine, value);
    MPI_Comm_free(&machine);
    return value;
}
