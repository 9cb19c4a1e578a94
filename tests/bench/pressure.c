/* Iterations that the pressure solve needs for six digits, from zero with a random right side.
 *
 *   pressure CASE MESH [SECTION.KEY=VALUE]...
 *
 * The mesh is taken at the case's end time. Prints the count, and the seconds per unknown. */
#include "bench/arguments.h"
#include "flow/stages.h"
#include "space/field.h"

static void fill_at_random(const aledg_flow *flow, aledg_doubles *right_side)
{
    const int points = flow->grid->pressure_space.points;
    aledg_zero(flow->grid->pressure_size, right_side);
    for (aledg_local cell = 0; cell < flow->grid->domain.cells; cell++) {
        unsigned seed = (unsigned)flow->grid->domain.global[cell] * 2654435761U;
        for (int q = 0; q < points; q++) {
            const size_t at = (size_t)(cell / ALEDG_LANES) * points + q;
            right_side[at][cell % ALEDG_LANES] =
                (rand_r(&seed) / (double)RAND_MAX - 0.5) *
                flow->grid->pressure_geometry.mass[at][cell % ALEDG_LANES];
        }
    }
}

static int count_iterations(aledg_flow *flow, double *seconds, aledg_error *error)
{
    const double end = flow->problem->end;
    aledg_doubles *position = flow->path->tried.position;
    if ((flow->grid->placement.moves &&
         aledg_motion_place(&flow->path->motion, end, flow->path->past[0].bodies, position,
                            error)) ||
        aledg_grid_move(flow->grid, end, position, error) ||
        aledg_multigrid_follow(flow->pressure_multigrid, position, 0, error))
        return -1;
    fill_at_random(flow, flow->grid->residual);
    const aledg_tolerance goal = {"pressure", 1e-6, 0, 1000};
    const double start = MPI_Wtime();
    const int iterations =
        aledg_solve_poisson(flow, &goal, NULL, flow->step.level.field[ALEDG_LEVEL_PRESSURE], error);
    *seconds = MPI_Wtime() - start;
    return iterations;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    aledg_inputs inputs;
    aledg_model *model = model_from_arguments(argc, argv, &inputs);
    aledg_flow *flow = model->flow;
    aledg_error error;
    double seconds = 0;
    const int iterations = count_iterations(flow, &seconds, &error);
    if (iterations < 0) stop(&error);
    if (flow->grid->domain.rank == 0)
        printf("%d\t%.3g\n", iterations,
               seconds / (double)inputs.mesh->cells / flow->grid->pressure_space.points);
    aledg_model_free(model);
    aledg_inputs_free(&inputs);
    return MPI_Finalize();
}
