/* leader open|resume STOP HOW: takes the steps of case.ini into run.nc up to the time STOP, and
 * prints each with the drag on ymax. HOW is a word with any of these letters:
 *   d  bulge ymax             o  take two thirds of each step offered
 *   s  save after 3 steps     k  leave without closing
 *   e  resume to a later end  n  ask for a force before the first try */
#include "aledg.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_POINTS = 256 };

static aledg_error error;

static void require(int succeeded)
{
    if (succeeded) return;
    fprintf(stderr, "leader: %s\n", error.message);
    exit(1);
}

static void bulge(aledg_simulation *flow, double time)
{
    static double x[MOST_POINTS][3], displacement[MOST_POINTS][3];
    require(aledg_get_points(flow, "ymax", *x, &error) == 0);
    for (int p = 0; p < MOST_POINTS; p++)
        displacement[p][1] = time * time * x[p][0] * (1 - x[p][0]);
    require(aledg_set_displacement(flow, "ymax", *displacement, &error) == 0);
}

static void step(aledg_simulation *flow, const char *how, int rank)
{
    double time = aledg_next_time(flow), force[3];
    if (strchr(how, 'o')) time -= (time - aledg_time(flow)) / 3;
    if (strchr(how, 'd')) bulge(flow, time);
    require(aledg_try_step(flow, time, &error) == 0 &&
            aledg_get_force(flow, "ymax", force, NULL, &error) == 0 &&
            aledg_accept_step(flow, &error) == 0);
    if (rank == 0) printf("%.17g\t%.17g\n", time, force[0]);
}

int main(int argc, char **argv)
{
    if (argc != 4) return 2;
    int rank = 0;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    const char *how = argv[3], *later[] = {"time.end=0.75", NULL};
    char output[] = "run.nc";
    aledg_simulation *flow =
        strcmp(argv[1], "open") == 0
            ? aledg_open("case.ini", "mesh.nc", NULL, output, MPI_COMM_WORLD, &error)
            : aledg_resume(output, strchr(how, 'e') ? later : NULL, MPI_COMM_WORLD, &error);
    require(flow != NULL);
    output[0] = '\0'; /* The library must need neither the name nor the directory any longer. */
    require(chdir("elsewhere") == 0);
    if (strchr(how, 'n')) require(aledg_get_force(flow, "ymax", NULL, NULL, &error) == 0);
    const double stop = strtod(argv[2], NULL);
    for (int steps = 1; aledg_time(flow) < stop && aledg_time(flow) < aledg_end_time(flow);
         steps++) {
        step(flow, how, rank);
        if (strchr(how, 's') && steps == 3) require(aledg_save_checkpoint(flow, &error) == 0);
    }
    if (!strchr(how, 'k')) require(aledg_close(flow, &error) == 0);
    MPI_Finalize();
    fflush(stdout);
    _exit(0);
}
