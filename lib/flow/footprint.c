/* An estimate of the memory that a run takes, by counting the arrays of its parts. */
#include "flow/state.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "solver/gmres.h"

static const double process_bytes = 25e6; /* the libraries, and MPI's buffers */

/* Doubles per cell. */
static double geometry_values(const aledg_space *space, bool transport)
{
    const int d = space->dimension;
    return (double)space->points * (2 + aledg_metric_entries(d) + (transport ? d * d : 0)) +
           (double)space->surface_points * (d + 1) * (transport ? 2 : 1);
}

/* Single precision halves a level, and the coarser ones add a part of that again. */
static double multigrid_values(const aledg_flow *flow, const aledg_space *space)
{
    const aledg_multigrid *model = flow->pressure_multigrid; /* NULL until the cells are measured */
    const double coarse = model ? aledg_multigrid_coarse_bytes(model, space->size - 1) : 0;
    return 0.7 * (geometry_values(space, false) + 4.0 * space->points) + 40 +
           coarse / sizeof(double);
}

/* A slip wall holds each component in its own way. */
static int viscous_multigrids(const aledg_flow *flow)
{
    if (flow->problem->viscosity == 0) return 0;
    return flow->conditions.mirrors.slip ? flow->space.dimension : 1;
}

static double motion_values(const aledg_flow *flow)
{
    const int d = flow->space.dimension, points = flow->space.points;
    const aledg_motion *motion = &flow->motion;
    if (!aledg_problem_moves(flow->problem)) return 0;
    const double fields = (aledg_placed_levels(flow->problem) + 4.0) * d * points;
    if (!motion->deformation.skins) return fields;
    const double sparse_rows = 4.0 * aledg_power(3, d) * aledg_power(flow->space.size - 1, d);
    return fields + (ALEDG_MAX_MODES + 3.0) * d * points + geometry_values(&flow->space, false) +
           motion->deformation.harmonic.level_count * sparse_rows;
}

double aledg_flow_memory(const aledg_flow *flow)
{
    const aledg_mesh *mesh = flow->domain.mesh;
    const double velocity = mesh->dimension * flow->space.points,
                 pressure = flow->pressure_space.points;
    double values = (ALEDG_MAX_LEVELS + 1) * (3 * velocity + 2 * pressure) + 5 * velocity +
                    motion_values(flow) + geometry_values(&flow->space, true) +
                    geometry_values(&flow->pressure_space, false) +
                    multigrid_values(flow, &flow->pressure_space) +
                    viscous_multigrids(flow) * multigrid_values(flow, &flow->space);
    if (flow->krylov) values += (2 * ALEDG_RESTART + 3) * (velocity + pressure);
    if (flow->problem->scheme == ALEDG_PRESSURE_CORRECTION) values += velocity + pressure;
    const double mesh_values = mesh->dimension * (aledg_mesh_cell_size(mesh) + 4.0);
    return sizeof(double) * (double)mesh->cells * (values + flow->domain.ranks * mesh_values) +
           flow->domain.ranks * process_bytes;
}

/* The estimate counts some arrays that a run may never touch, so only a clear excess is refused. */
int aledg_check_footprint(const aledg_flow *flow, aledg_error *error)
{
    const double surely_used = 0.7;
    const double own =
        aledg_flow_memory(flow) * flow->domain.cells / (double)flow->domain.mesh->cells;
    const double together = aledg_sum_on_machine(flow->comm, own);
    int status = 0;
    if (surely_used * together > aledg_machine_memory())
        status = aledg_check_room(together, aledg_machine_memory(), "the run", error);
    else if (surely_used * own > aledg_process_memory())
        status = aledg_check_memory(own, "the run", error);
    if (status)
        aledg_error_set(error, "%s; lower space.degree, coarsen the mesh or use more machines",
                        error->message);
    return aledg_agree(flow->comm, status, error);
}
