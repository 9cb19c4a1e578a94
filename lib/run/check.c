#include "run/check.h"

#include "run/state.h"

static int look_ahead(const aledg_run_state *run, aledg_forecast *forecast, aledg_error *error)
{
    const aledg_mesh *mesh = run->inputs.mesh;
    const int degree = run->problem->degree;
    const int vector = mesh->dimension * aledg_power(degree + 1, mesh->dimension);
    const int pressure = aledg_power(degree, mesh->dimension);
    *forecast = (aledg_forecast){
        .dimension = mesh->dimension,
        .degree = degree,
        .cells = mesh->cells,
        .unknowns = mesh->cells * (vector + pressure),
        .frames = run->driver.schedule.frames,
        .first_dt = run->driver.schedule.steps
                        ? (run->problem->end - run->now->time) / (double)run->driver.schedule.steps
                        : run->driver.schedule.allowed,
        .memory = aledg_flow_memory(run->flow),
        .frame_size = (double)mesh->cells * (2 * vector + pressure) * sizeof(double)};
    if (aledg_flow_rehearse(run->flow, &forecast->worst, error)) return -1;
    if (forecast->worst.cell >= 0)
        aledg_mesh_cell_centre(mesh, forecast->worst.cell, forecast->worst_centre);
    return 0;
}

int aledg_run_check(const aledg_run_request *request, MPI_Comm comm, aledg_forecast *forecast,
                    aledg_error *error)
{
    aledg_run_state run;
    aledg_error lesser;
    const bool failed =
        aledg_run_prepare(&run, request, comm, error) || look_ahead(&run, forecast, error);
    (void)aledg_run_release(&run, false, &lesser);
    return failed ? -1 : 0;
}
