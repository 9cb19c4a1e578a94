#include "grid/cloud.h"

#include "base/parallel.h"
#include "space/field.h"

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

static void point_to_unknowns(const aledg_formula *formula, const aledg_unknowns *unknowns,
                              const double **columns)
{
    for (int i = 0; i < 3; i++) columns[ALEDG_U + i] = (const double *)unknowns->velocity[i];
    for (int slot = 0; slot < ALEDG_SLOTS; slot++) {
        const int scalar = aledg_formula_slot(formula, slot);
        columns[ALEDG_SLOT + slot] = scalar < 0 ? NULL : (const double *)unknowns->scalars[scalar];
    }
}

int aledg_cloud_init(aledg_cloud *cloud, const aledg_placement *placement, const aledg_rule *rule,
                     int components, const aledg_formula *const *formulas,
                     const aledg_unknowns *unknowns, aledg_pool *pool, aledg_error *error)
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
    for (int i = 0; i < 2 && uses & ALEDG_USES_UNKNOWNS; i++)
        cloud->spare[i] = aledg_layout_allocate(layout, cloud->to.points, pool);
    const unsigned changing = ALEDG_USES_UNKNOWNS | (placement->moves ? ALEDG_USES_POSITION : 0);
    for (int c = 0; c < components; c++) {
        if (aledg_formula_uses(formulas[c]) & ALEDG_USES_UNKNOWNS)
            point_to_unknowns(formulas[c], unknowns, columns);
        cloud->samplers[c] = aledg_sampler_create(formulas[c], points, columns, changing, error);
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
    if (!interpolation)
        return aledg_sampler_evaluate(cloud->samplers[0], time, (double *)out, error);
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

/* A hundredth of the values' range keeps the slope of a switch or a root finite. */
static double choose_change(MPI_Comm comm, size_t size, const aledg_doubles *values)
{
    aledg_doubles high = aledg_splat(-INFINITY), low = aledg_splat(INFINITY);
    for (size_t at = 0; at < size; at++) {
        high = aledg_larger(high, values[at]);
        low = aledg_smaller(low, values[at]);
    }
    double ends[2] = {aledg_lane_max(high), aledg_lane_max(-low)};
    MPI_Allreduce(MPI_IN_PLACE, ends, 2, MPI_DOUBLE, MPI_MAX, comm);
    const double change = fmax(1e-2 * (ends[0] + ends[1]), 1e-6 * fmax(ends[0], ends[1]));
    return change > 1e-100 ? change : 1e-6;
}

double aledg_cloud_slope(const aledg_cloud *cloud, int component, double time,
                         aledg_doubles *unknown)
{
    const aledg_layout *layout = cloud->placement->space->layout;
    const size_t size = (size_t)layout->batches * cloud->to.points;
    const double change = choose_change(layout->domain->comm, size, unknown);
    aledg_sampler *sampler = cloud->samplers[component];
    aledg_doubles *kept = cloud->spare[0], *changed = cloud->spare[1], steepest = {0};
    aledg_error undefined; /* beyond the values that occur, which is no fault */
    int status = aledg_sampler_evaluate(sampler, time, (double *)cloud->values, &undefined);
    for (size_t at = 0; at < size; at++) {
        kept[at] = unknown[at];
        unknown[at] += change;
    }
    status |= aledg_sampler_evaluate(sampler, time, (double *)changed, &undefined);
    for (size_t at = 0; at < size; at++) {
        const aledg_doubles rise = changed[at] - cloud->values[at];
        steepest = aledg_larger(steepest, aledg_larger(rise, -rise));
        unknown[at] = kept[at];
    }
    return aledg_max(layout->domain->comm, status ? 0 : aledg_lane_max(steepest) / change);
}
