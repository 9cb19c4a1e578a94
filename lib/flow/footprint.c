/* An estimate of the memory that a flow takes, by counting the arrays of its parts. */
#include "flow/private.h"

#include "solver/gmres.h"

/* Doubles per cell. */
static double geometry_values(const aledg_space *space, bool transport)
{
    const int d = space->dimension;
    return (double)space->points * (2 + aledg_metric_entries(d) + (transport ? d * d : 0)) +
           (double)space->surface_points * (d + 1) * (transport ? 2 : 1);
}

/* A level has three vectors of floats, and the coarser ones add about half of that again. */
static double multigrid_values(const aledg_multigrid *model, const aledg_space *space)
{
    const double coarse = model ? aledg_multigrid_coarse_bytes(model, space->size - 1) : 0;
    return 2.3 * space->points + 2.0 * space->dimension * space->size + 30 +
           coarse / sizeof(double);
}

/* A slip wall holds each component in its own way. */
static int viscous_multigrids(const aledg_grid *grid)
{
    if (!aledg_is_viscous(grid->problem)) return 0;
    return grid->conditions.mirrors.slip ? grid->space.dimension : 1;
}

static double motion_values(const aledg_grid *grid, const aledg_motion *motion)
{
    const int d = grid->space.dimension, points = grid->space.points;
    if (!aledg_problem_moves(grid->problem)) return 0;
    const double fields = (aledg_placed_levels(grid->problem) + 4.0) * d * points;
    if (!motion || !motion->deformation.patches) return fields;
    const double sparse_rows = 4.0 * aledg_power(3, d) * aledg_power(grid->space.size - 1, d);
    return fields + (ALEDG_MAX_MODES + 3.0) * d * points + geometry_values(&grid->space, false) +
           motion->deformation.harmonic.level_count * sparse_rows;
}

double aledg_flow_footprint(const aledg_grid *grid, const aledg_flow *flow)
{
    const aledg_multigrid *model = flow ? flow->pressure_multigrid : NULL;
    const aledg_mesh *mesh = grid->domain.mesh;
    const double velocity = mesh->dimension * grid->space.points,
                 pressure = grid->pressure_space.points;
    double values = (ALEDG_MAX_LEVELS + 1) * (3 * velocity + 2 * pressure) + 5 * velocity +
                    motion_values(grid, flow ? &flow->path->motion : NULL) +
                    1.5 * geometry_values(&grid->space, true) + /* in both precisions */
                    geometry_values(&grid->pressure_space, false) +
                    multigrid_values(model, &grid->pressure_space) +
                    viscous_multigrids(grid) * multigrid_values(model, &grid->space);
    if (flow &&
        flow->substeps.kept) /* the cargo, the kept levels and G; the rest lies in the work */
        values += flow->substeps.source[0] ? 4 * velocity : 2 * grid->problem->order * velocity;
    if (flow)
        values += (flow->constraints.count + (flow->responses.base != NULL) -
                   flow->constraints.first_field) *
                  (velocity + pressure);
    if (grid->problem->viscosity_formula) /* its fields and tangent, and the weighted Laplacian */
        values += 4 * velocity + 1.5 * geometry_values(&grid->space, false);
    if (flow && flow->krylov) values += (2 * ALEDG_RESTART + 3) * (velocity + pressure);
    if (flow && flow->coupled.inverse)
        values += aledg_system_inverse_bytes(&grid->space, 0) / sizeof(double);
    if (grid->problem->scheme == ALEDG_PRESSURE_CORRECTION) values += velocity + pressure;
    return values;
}
