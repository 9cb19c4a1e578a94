/* hypre_host MESH: a program that uses hypre and random(), whose state rand() shares, beside
 * the library, and finds them as it left them. */
#include <strings.h>

#include <_hypre_utilities.h>
#include <aledg.h>
#include <stdio.h>
#include <stdlib.h>

static void expect(int condition, const char *what)
{
    if (condition) return;
    (void)fprintf(stderr, "%s\n", what);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static void take_steps(const char *mesh)
{
    aledg_error error = {""};
    aledg_simulation *flow = aledg_open("vortex", mesh, NULL, NULL, MPI_COMM_WORLD, &error);
    expect(flow != NULL, error.message);
    for (int step = 1; step <= 3; step++)
        expect(!aledg_try_step(flow, 0.01 * step, &error) && !aledg_accept_step(flow, &error),
               error.message);
    expect(!aledg_close(flow, &error), error.message);
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    HYPRE_Init();
    for (int on_device = 0; on_device < 2; on_device++) {
        const HYPRE_MemoryLocation chosen = on_device ? HYPRE_MEMORY_DEVICE : HYPRE_MEMORY_HOST;
        HYPRE_SetMemoryLocation(chosen);
        hypre_error(HYPRE_ERROR_CONV);
        srandom(7);
        const long first = random(), second = random();
        srandom(7);
        expect(random() == first, "random() does not repeat");
        take_steps(argv[1]);
        expect(random() == second, "the sequence of random() is disturbed");
        expect(HYPRE_GetError() == HYPRE_ERROR_CONV, "the error flag has changed");
        HYPRE_MemoryLocation found; /* which a HYPRE_Finalize resets */
        HYPRE_GetMemoryLocation(&found);
        expect(found == chosen, "the memory location has changed");
    }
    HYPRE_Finalize();
    take_steps(argv[1]);
    return MPI_Finalize();
}
