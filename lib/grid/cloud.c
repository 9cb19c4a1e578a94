#include "grid/cloud.h"

static void locate(const aledg_cloud *cloud, const aledg_doubles *position, int axis,
                   aledg_doubles *column)
{
    const aledg_space *space = cloud->placement->space;
    for (int batch = 0; batch < space->layout->batches; batch++, column += cloud->to.points) {
        const size_t at = (size_t)batch * space->dimension + axis;
        aledg_resample(&cloud->to, position + at * space->points, column);
        for (int q = 0; q < cloud->to.points; q++) column[q] += cloud->placement->origin[at];
    }
}

int aledg_cloud_init(aledg_cloud *cloud, const aledg_placement *placement, const aledg_rule *rule,
                     int components, const aledg_formula *const *formulas, aledg_pool *pool,
                     aledg_error *error)
{
    const aledg_layout *layout = placement->space->layout;
    *cloud = (aledg_cloud){.placement = placement, .components = components};
    aledg_resampler_init(&cloud->to, placement->space, rule, pool);
    cloud->values = aledg_layout_allocate(layout, cloud->to.points, pool);
    unsigned uses = 0;
    for (int c = 0; c < components; c++) uses |= aledg_formula_uses(formulas[c]);

    const double *columns[ALEDG_VARIABLES] = {0};
    for (int variable = ALEDG_X; variable <= ALEDG_Z0; variable++) {
        const int axis = (variable - ALEDG_X) % 3;
        if (axis >= layout->dimension || !(uses >> variable & 1U)) continue;
        aledg_doubles *column = aledg_layout_allocate(layout, cloud->to.points, pool);
        if (aledg_pool_check(pool, error)) return -1;
        locate(cloud, placement->unmoved, axis, column);
        columns[variable] = (const double *)column;
        if (variable < ALEDG_X0 && placement->moves) cloud->moved[axis] = column;
    }
    const size_t points = (size_t)layout->batches * cloud->to.points * ALEDG_LANES;
    for (int c = 0; c < components; c++) {
        cloud->samplers[c] = aledg_sampler_create(
            formulas[c], points, columns, placement->moves ? ALEDG_USES_POSITION : 0, error);
        if (!cloud->samplers[c]) return -1;
    }
    return aledg_pool_check(pool, error);
}

void aledg_cloud_free(aledg_cloud *cloud)
{
    for (int c = 0; c < cloud->components; c++) aledg_sampler_free(cloud->samplers[c]);
    cloud->components = 0;
}

int aledg_cloud_sample(aledg_cloud *cloud, double time, const aledg_doubles *position,
                       const aledg_matrix *interpolation, aledg_doubles *out, aledg_error *error)
{
    const aledg_space *space = cloud->placement->space;
    const size_t points = cloud->to.points;
    for (int axis = 0; axis < space->dimension; axis++)
        if (cloud->moved[axis]) locate(cloud, position, axis, cloud->moved[axis]);
    for (int c = 0; c < cloud->components; c++) {
        if (aledg_sampler_evaluate(cloud->samplers[c], time, (double *)cloud->values, error))
            return -1;
        for (int batch = 0; batch < space->layout->batches; batch++)
            aledg_contract_all(interpolation, space->dimension, 1, cloud->values + batch * points,
                               out + (batch * cloud->components + c) * points, false,
                               space->scratch);
    }
    return 0;
}
