/* What keeps `outflow` boundaries stable.
 *
 * Fluid that enters at a given pressure brings its kinetic energy for free, and a vortex can feed
 * on that without end. A stream that merely passes through does not: what it brings, it takes out
 * again. So only the excess of the energy that enters over all that leaves is damped, by taking the
 * outside state towards rest; the share of the excess in what enters removes it twice over. A
 * stream that enters with du/dn = 0 is spared even then. */
#include "flow/private.h"

#include "space/jacobian.h"

/* Integrals: of |u . n| |u|^2 where fluid enters by an outflow, and where it leaves by any
 * boundary; and over the former, of 1 and of |u . n| |du/dn|^2. */
enum { ENTERS, LEAVES, AREA, CHANGE, SUMS };

static bool has_open_face(const aledg_flow *flow, int batch)
{
    aledg_doubles least = aledg_splat(1);
    for (int face = 0; face < flow->grid->layout.faces; face++)
        least = aledg_smaller(
            least,
            flow->grid->conditions.mirrors.pressure_sign[batch * flow->grid->layout.faces + face]);
    return aledg_lane_max(-least) > 0;
}

ALEDG_KERNEL void add_open_faces(int d, const aledg_flow *flow, int batch, bool with_change,
                                 aledg_doubles *sums)
{
    const aledg_space *space = &flow->grid->space;
    const aledg_mirrors *mirrors = &flow->grid->conditions.mirrors;
    const int surface = space->surface_points;
    const aledg_doubles *velocity =
        flow->history.level[0].field[ALEDG_LEVEL_VELOCITY] + (size_t)batch * d * space->points;
    const aledg_doubles *normal = flow->grid->geometry.normal + (size_t)batch * surface * (d + 1);
    aledg_doubles *u = space->scratch, *gradient = u + d * surface;
    if (with_change) aledg_physical_trace(&flow->grid->geometry, batch, d, velocity, u, gradient);
    for (int c = 0; !with_change && c < d; c++)
        aledg_trace(space, velocity + c * space->points, u + c * surface, NULL);
    for (int q = 0; q < surface; q++, normal += d + 1) {
        const int face = batch * 2 * d + q / space->face_points;
        const aledg_doubles flux = aledg_inner_strided(d, normal, u + q, surface), none = {0};
        const aledg_doubles in = mirrors->open[face] * aledg_larger(-flux, none);
        aledg_doubles square = {0};
        ALEDG_FOR_AXES (c, d) square += u[c * surface + q] * u[c * surface + q];
        sums[ENTERS] += in * square;
        sums[LEAVES] += (1 - mirrors->pressure_sign[face]) / 2 * aledg_larger(flux, none) * square;
        if (!with_change) continue;
        sums[AREA] += aledg_select((aledg_mask)(in > 0), 1 / normal[d], none);
        ALEDG_FOR_AXES (c, d) {
            const aledg_doubles slope =
                normal[d] * aledg_inner_strided(d, normal, gradient + c * d * surface + q, surface);
            sums[CHANGE] += in * slope * slope;
        }
    }
}

static aledg_doubles given_outflow(const aledg_flow *flow, int batch)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    const aledg_doubles *flux =
        aledg_given(&flow->grid->layout, batch, surface, flow->boundary.flux);
    const aledg_doubles *given =
        aledg_given(&flow->grid->layout, batch, d * surface, flow->boundary.at_velocity.velocity);
    aledg_doubles sum = {0};
    for (int c = 0; c < d; c++, given += surface)
        for (int q = 0; q < surface; q++)
            sum += aledg_larger(flux[q], aledg_splat(0)) * given[q] * given[q];
    return sum;
}

static void integrate(const aledg_flow *flow, bool with_change, double totals[SUMS])
{
    aledg_doubles sums[SUMS] = {0};
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        if (flow->grid->layout.boundary_index[batch] < 0) continue;
        sums[LEAVES] += given_outflow(flow, batch);
        if (has_open_face(flow, batch))
            ALEDG_IN_DIMENSION(flow->grid->space.dimension, add_open_faces, flow, batch,
                               with_change, sums);
    }
    for (int i = 0; i < SUMS; i++) totals[i] = aledg_lane_sum(sums[i]);
    MPI_Allreduce(MPI_IN_PLACE, totals, SUMS, MPI_DOUBLE, MPI_SUM, flow->grid->comm);
}

static double choose_damping(const aledg_flow *flow)
{
    double totals[SUMS];
    integrate(flow, false, totals);
    if (!(totals[ENTERS] > totals[LEAVES])) return 0;
    integrate(flow, true, totals);
    /* The velocity's relative change along the normal, over the width of the entering stream. */
    const double change = pow(totals[AREA], 1.0 / (flow->grid->space.dimension - 1)) *
                          sqrt(totals[CHANGE] / totals[ENTERS]);
    const double noticeable = 0.3, weight = pow(change / noticeable, 4);
    return (1 - totals[LEAVES] / totals[ENTERS]) * (1 - 1 / (1 + weight));
}

void aledg_update_outflow(aledg_flow *flow)
{
    flow->convection.damping = choose_damping(flow);
}
