#include "grid/velocities.h"

#include "grid/inflow_sliding.h"
#include "grid/survey.h"

static int add_inflows(aledg_velocities *velocities, aledg_grid *grid, const int *condition_of_face,
                       aledg_error *error)
{
    for (int c = 0; c < velocities->count; c++) {
        if (grid->problem->conditions[c].type != ALEDG_INFLOW) continue;
        velocities->inflows[c] = aledg_pool_get(&grid->pool, 1, sizeof(aledg_inflow));
        if (aledg_pool_check(&grid->pool, error) ||
            aledg_inflow_init(velocities->inflows[c], grid, condition_of_face, c, error))
            return -1;
    }
    return 0;
}

static int init_inflows(aledg_velocities *velocities, aledg_grid *grid, aledg_error *error)
{
    bool any = false;
    for (int c = 0; c < velocities->count; c++)
        any |= grid->problem->conditions[c].type == ALEDG_INFLOW;
    if (!any) return 0;
    aledg_pool scratch = {0};
    int *condition_of_face =
        aledg_pool_get(&scratch, grid->domain.mesh->cells, grid->layout.faces * sizeof(int));
    int status = aledg_agree_on_pool(grid->comm, &scratch, error);
    if (status == 0) {
        aledg_grid_gather_conditions(grid, condition_of_face);
        status = add_inflows(velocities, grid, condition_of_face, error);
    }
    aledg_pool_free(&scratch);
    return aledg_agree(grid->comm, status, error);
}

int aledg_velocities_init(aledg_velocities *velocities, aledg_grid *grid, aledg_error *error)
{
    const int count = grid->problem->condition_count;
    *velocities = (aledg_velocities){
        .inflows = (aledg_inflow **)aledg_pool_get(&grid->pool, count, sizeof(aledg_inflow *))};
    const int status =
        aledg_pool_check(&grid->pool, error) ||
        aledg_projection_init(&velocities->projection, &grid->conditions, ALEDG_OF_VELOCITY,
                              &grid->placement, &grid->pool, error);
    if (aledg_agree(grid->comm, status, error)) return -1;
    velocities->count = count;
    return init_inflows(velocities, grid, error);
}

void aledg_velocities_free(aledg_velocities *velocities)
{
    aledg_projection_free(&velocities->projection);
    for (int c = 0; c < velocities->count; c++)
        if (velocities->inflows[c]) aledg_inflow_free(velocities->inflows[c]);
}

int aledg_velocities_update(const aledg_velocities *velocities, double time,
                            const aledg_doubles *position, const aledg_doubles *grid_velocity,
                            aledg_error *error)
{
    aledg_projection_update(&velocities->projection, time, position);
    for (int c = 0; c < velocities->count; c++) {
        aledg_inflow *inflow = velocities->inflows[c];
        if (inflow && aledg_inflow_update(inflow, time, position, error)) return -1;
        if (inflow && grid_velocity) aledg_inflow_remove_sliding(inflow, grid_velocity);
    }
    return 0;
}

void aledg_velocities_of_inflow(const aledg_velocities *velocities, int condition, int component,
                                const double *matrix, int size, double *values)
{
    const aledg_inflow *inflow = velocities->inflows[condition];
    const aledg_inlet *inlet = &inflow->inlet;
    for (int f = 0; f < inflow->faces; f++, values += aledg_power(size, inlet->axes))
        aledg_tensor_product(
            inlet->axes, size, inlet->size, (const double *const[3]){matrix, matrix, matrix},
            inflow->velocity[component] + f * inlet->nodes, values, velocities->projection.work);
}
