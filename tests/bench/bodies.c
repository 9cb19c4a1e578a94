/* The processor time of a step, and of finding the nodes' positions, in seconds.
 *
 *     bodies CASE MESH [SECTION.KEY=VALUE]...
 */
#include "bench/arguments.h"
#include "run/state.h"

#include <stdio.h>
#include <time.h>

enum { WARM_UP_STEPS = 100, PLACEMENTS = 200 };

static double seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static int measure(aledg_run_state *run, aledg_error *error)
{
    aledg_path *path = &run->model->path;
    double start = 0;
    while (run->now->time < run->problem->end) {
        if (run->now->step == WARM_UP_STEPS) start = seconds();
        if (aledg_driver_step(&run->driver, error)) return -1;
    }
    printf("step\t%.6g\n", (seconds() - start) / (double)(run->now->step - WARM_UP_STEPS));
    start = seconds();
    for (int i = 0; i < PLACEMENTS; i++)
        if (aledg_path_place(path, run->problem->end * i / PLACEMENTS, &path->tried, error))
            return -1;
    printf("positions\t%.6g\n", (seconds() - start) / PLACEMENTS);
    return 0;
}

int main(int argc, char **argv)
{
    MPI_Init(NULL, NULL);
    const aledg_run_request request = {.inputs = names_from_arguments(argc, argv)};
    aledg_run_state run;
    aledg_error error;
    const int failed =
        aledg_run_prepare(&run, &request, MPI_COMM_WORLD, &error) || measure(&run, &error);
    if (failed) (void)fprintf(stderr, "bodies: %s\n", error.message);
    (void)aledg_run_release(&run, false, &error);
    MPI_Finalize();
    return failed;
}
