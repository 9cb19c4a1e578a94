#include "monitor/mean_samples.h"

#include "space/field.h"
#include "space/jacobian.h"

static const aledg_doubles *position_of(const aledg_means *means, size_t batch)
{
    const aledg_space *space = &means->grid->space;
    return means->path->past[0].position + batch * space->dimension * space->points;
}

void aledg_sample_pressure(const aledg_means *means, const aledg_flow_view *flow, int batch)
{
    const aledg_grid *grid = means->grid;
    const int d = grid->space.dimension, points = grid->space.points;
    const aledg_linear_pressure *reference = flow->reference;
    const aledg_doubles *position = position_of(means, batch);
    aledg_doubles *pressure = aledg_moment_row(&means->cells, batch, d);
    aledg_doubles at_origin = aledg_splat(reference->level);
    for (int i = 0; i < d; i++)
        at_origin +=
            reference->slope[i] * (grid->placement.origin[batch * d + i] - reference->centre[i]);
    aledg_contract_all(&means->from_pressure.forward, d, 1,
                       flow->pressure + (size_t)batch * grid->pressure_space.points, pressure,
                       false, aledg_scratch(&grid->space, 2 * points));
    for (int q = 0; q < points; q++) {
        for (int i = 0; i < d; i++) pressure[q] += reference->slope[i] * position[i * points + q];
        pressure[q] += at_origin;
    }
}

void aledg_sample_cells(const aledg_means *means, const aledg_flow_view *flow, int batch)
{
    const int d = means->grid->space.dimension;
    const size_t points = means->grid->space.points;
    const aledg_moments *cells = &means->cells;
    aledg_copy(d * points, flow->velocity + batch * points * d, aledg_moment_row(cells, batch, 0));
    aledg_sample_pressure(means, flow, batch);
    for (int s = 0; s < means->grid->problem->scalar_count; s++)
        aledg_copy(points, aledg_scalar_field(means->scalars, s) + batch * points,
                   aledg_moment_row(cells, batch, d + 1 + s));
    if (flow->viscosity)
        aledg_copy(points, flow->viscosity + batch * points,
                   aledg_moment_row(cells, batch, means->list.count - 1));
    if (means->grid->placement.moves)
        aledg_copy(d * points, position_of(means, batch),
                   aledg_moment_row(cells, batch, means->list.count));
}

/* As on its way to a frame, a viscosity is continued by its logarithm unless it nearly vanishes. */
static void trace_viscosity(const aledg_space *space, const aledg_doubles *inside,
                            aledg_doubles *on_faces, aledg_doubles *work)
{
    aledg_doubles least = inside[0], largest = least;
    for (int q = 0; q < space->points; q++) {
        least = aledg_smaller(least, inside[q]);
        largest = aledg_larger(largest, inside[q]);
    }
    const aledg_mask is_positive = (aledg_mask)(least > 1e-3 * largest);
    for (int q = 0; q < space->points; q++)
        for (int lane = 0; lane < ALEDG_LANES; lane++)
            work[q][lane] = is_positive[lane] ? log(inside[q][lane]) : inside[q][lane];
    aledg_trace(space, work, on_faces, NULL);
    for (int q = 0; q < space->surface_points; q++)
        for (int lane = 0; lane < ALEDG_LANES; lane++)
            on_faces[q][lane] =
                is_positive[lane] ? exp(on_faces[q][lane]) : fmax(on_faces[q][lane], 0);
}

/* The shear of aledg-surface: -nu ((grad u + grad u^T) n - n div u). */
ALEDG_KERNEL void take_shear(int d, int surface, const aledg_doubles *normal,
                             const aledg_doubles *viscosity, const aledg_doubles *gradient,
                             aledg_doubles *shear)
{
    for (int q = 0; q < surface; q++, normal += d + 1, gradient++) {
        aledg_doubles divergence = {0}, square = {0};
        ALEDG_FOR_AXES (i, d) divergence += gradient[(i * d + i) * surface];
        ALEDG_FOR_AXES (i, d) {
            const aledg_doubles value =
                viscosity[q] * normal[d] *
                (normal[i] * divergence -
                 aledg_inner_strided(d, normal, gradient + i * d * surface, surface) -
                 aledg_inner_strided(d, normal, gradient + i * surface, d * surface));
            shear[i * surface + q] = value;
            square += value * value;
        }
        shear[d * surface + q] = aledg_root(square);
    }
}

void aledg_sample_walls(const aledg_means *means, const aledg_flow_view *flow, int batch)
{
    const aledg_grid *grid = means->grid;
    const int d = grid->space.dimension, surface = grid->space.surface_points;
    const size_t first = (size_t)batch * grid->space.points;
    aledg_doubles *viscosity =
                      aledg_scratch(&grid->space, (1 + d + d * d) * surface + grid->space.points),
                  *velocity = viscosity + surface, *gradient = velocity + d * surface;
    if (flow->viscosity)
        trace_viscosity(&grid->space, flow->viscosity + first, viscosity, velocity);
    else
        for (int q = 0; q < surface; q++) viscosity[q] = aledg_splat(grid->problem->viscosity);
    aledg_physical_trace(&grid->geometry, batch, d, flow->velocity + d * first, velocity, gradient);
    ALEDG_IN_DIMENSION(d, take_shear, surface,
                       grid->geometry.normal + (size_t)batch * surface * (d + 1), viscosity,
                       gradient,
                       aledg_moment_row(&means->walls, grid->layout.boundary_index[batch], 0));
}
