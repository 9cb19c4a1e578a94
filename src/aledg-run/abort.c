/* hypre answers a lack of memory with a bare MPI_Abort. MPI's profiling interface lets a program
 * stand between the two, and so give the reason. */
#include "solver/hypre_visit.h"

#include <mpi.h>
#include <stdio.h>
#include <unistd.h>

int MPI_Abort(MPI_Comm comm, int errorcode)
{
    if (!aledg_hypre_lacks_memory()) return PMPI_Abort(comm, errorcode);
    /* Any rank may get here, muted or not. */
    (void)fputs("aledg-run: out of memory in the coarse solve; lower space.degree, coarsen the "
                "mesh or use more machines\n",
                stderr);
    int ranks = 1;
    MPI_Comm_size(comm, &ranks);
    if (ranks == 1) _exit(1);
    return PMPI_Abort(comm, 1);
}
