/* The sizes that the boundaries give the flow. */
#include "flow/private.h"

#include "grid/survey.h"

/* Round a body, or across an inlet. */
static double length_of(int dimension, double area)
{
    return area > 0 ? pow(area, 1.0 / (dimension - 1)) : INFINITY;
}

double aledg_measure_smallest_length(const aledg_flow *flow, aledg_error *error)
{
    aledg_grid *grid = flow->grid;
    const int d = grid->space.dimension, boundaries = grid->domain.mesh->boundaries;
    double *walls = aledg_pool_get(&grid->pool, boundaries, sizeof *walls);
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error)) return -1;
    for (const aledg_boundary_face *face = grid->conditions.faces;
         face < grid->conditions.faces + grid->conditions.count; face++)
        if (flow->problem->conditions[face->condition].type == ALEDG_WALL)
            walls[face->boundary] += aledg_grid_face_area(flow->grid, face);
    MPI_Allreduce(MPI_IN_PLACE, walls, boundaries, MPI_DOUBLE, MPI_SUM, grid->comm);
    const double volume = grid->geometry.total_volume;
    double length = fmin(pow(volume, 1.0 / d), 4 * volume / flow->no_slip_area);
    for (int b = 0; b < boundaries; b++) length = fmin(length, length_of(d, walls[b]));
    for (int c = 0; c < flow->problem->condition_count; c++)
        length = fmin(length, length_of(d, flow->estimator.area[c]));
    return length;
}
