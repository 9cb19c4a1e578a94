/* No shear on a slip wall, in terms of the Laplace form of the viscous term.
 *
 * The shear is the tangential part of du/dn + (grad u)^T n. Differentiating u . n = u_G . n along
 * the wall turns the second term into grad_s (u_G . n) - S u, with the curvature S = grad_s n. So
 * the condition is du/dn = S u - grad_s (u_G . n) in the tangential directions. */
#include "flow/private.h"

#include "space/jacobian.h"

/* gradient[axis][face][point] along the faces, of a function on them. */
static void surface_gradient(const aledg_flow *flow, int batch, const aledg_doubles *values,
                             const aledg_doubles *normal, aledg_doubles *gradient)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    aledg_tangential_gradient(&flow->grid->geometry, batch, values, gradient);
    for (int q = 0; q < surface; q++) {
        aledg_doubles across = {0};
        for (int i = 0; i < d; i++) across += normal[i * surface + q] * gradient[i * surface + q];
        for (int i = 0; i < d; i++) gradient[i * surface + q] -= across * normal[i * surface + q];
    }
}

static void update_batch(const aledg_flow *flow, int batch)
{
    const aledg_boundary_values *given = &flow->boundary.at_velocity;
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    const size_t first = (size_t)flow->grid->layout.boundary_index[batch] * d * surface;
    const aledg_doubles *normal = given->normal + first, *grid = given->grid_velocity + first;
    aledg_doubles *speed = flow->grid->space.scratch, *slope = speed + surface,
                  *bend = slope + d * surface;
    for (int q = 0; q < surface; q++) {
        speed[q] = aledg_splat(0);
        for (int i = 0; i < d; i++) speed[q] += grid[i * surface + q] * normal[i * surface + q];
    }
    surface_gradient(flow, batch, speed, normal, slope);
    for (int i = 0; i < d; i++)
        surface_gradient(flow, batch, normal + i * surface, normal, bend + i * d * surface);

    aledg_doubles *curvature = flow->boundary.curvature + d * first,
                  *traction = given->traction + first;
    for (int q = 0; q < surface; q++) {
        const aledg_doubles slip =
            flow->grid->conditions.mirrors.slip[batch * 2 * d + q / flow->grid->space.face_points];
        for (int i = 0; i < d; i++) {
            const int at = i * surface + q;
            traction[at] = aledg_select((aledg_mask)(slip > 0),
                                        -flow->problem->viscosity * slope[at], traction[at]);
            for (int j = 0; j < d; j++)
                *curvature++ =
                    slip * (bend[(i * d + j) * surface + q] + bend[(j * d + i) * surface + q]) / 2;
        }
    }
}

void aledg_update_slip(aledg_flow *flow)
{
    for (int batch = 0; batch < flow->grid->layout.batches; batch++)
        if (flow->grid->layout.boundary_index[batch] >= 0) update_batch(flow, batch);
}
