/* The choice of the reference pressure. Any choice gives the same equations; a good one leaves a
 * small departure. F is the mean force, without its parts along periods, which no pressure can
 * hold, and without what the open boundaries contradict. The level is the middle of their range. */
#include "flow/private.h"

#include "mesh/locate.h"
#include "space/field.h"
#include "space/turns.h"

#include <float.h>

/* An entry of the projector on the plane of a rotation. */
static double across_axis(const aledg_domain *domain, int entry)
{
    const int d = domain->mesh->dimension;
    const double *axis = domain->turns->axis.direction;
    return (entry / d == entry % d) - axis[entry / d] * axis[entry % d];
}

void aledg_find_periods(const aledg_domain *domain, bool with_rotation, double *projector)
{
    const int d = domain->mesh->dimension;
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        for (int face = 0; face < 2 * d; face++) {
            const aledg_face *across = aledg_domain_face(domain, cell, face);
            if (across->neighbour < 0) continue;
            double here[3], there[3], middle[3];
            aledg_mesh_face_centre(domain->mesh, domain->global[cell], face, here);
            aledg_mesh_face_centre(domain->mesh, across->neighbour, across->neighbour_face, there);
            aledg_mesh_cell_centre(domain->mesh, domain->global[cell], middle);
            const double period = aledg_distance(here, there);
            for (int e = 0; period > 0.1 * aledg_distance(here, middle) && e < d * d; e++)
                projector[e] +=
                    (there[e / d] - here[e / d]) / period * (there[e % d] - here[e % d]) / period;
        }
    /* Nor does a linear pressure repeat after a rotation, unless it rises along the axis alone. */
    for (int e = 0; domain->turns && e < d * d; e++) projector[e] += across_axis(domain, e);
    MPI_Allreduce(MPI_IN_PLACE, projector, d * d, MPI_DOUBLE, MPI_SUM, domain->comm);
    (void)aledg_span_projector(d, projector);
    for (int e = 0; domain->turns && !with_rotation && e < d * d; e++)
        projector[e] -= across_axis(domain, e);
}

void aledg_survey_for_reference(aledg_flow *flow)
{
    aledg_reference *reference = &flow->boundary.reference;
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    double range[2][3] = {{-DBL_MAX, -DBL_MAX, -DBL_MAX}, {-DBL_MAX, -DBL_MAX, -DBL_MAX}};
    for (int at = 0; at < flow->grid->layout.batches * d; at++)
        for (int q = 0; q < points; q++) {
            const aledg_doubles x = flow->grid->placement.origin[at] +
                                    flow->grid->placement.unmoved[(size_t)at * points + q];
            range[0][at % d] = fmax(range[0][at % d], aledg_lane_max(-x));
            range[1][at % d] = fmax(range[1][at % d], aledg_lane_max(x));
        }
    MPI_Allreduce(MPI_IN_PLACE, range, 6, MPI_DOUBLE, MPI_MAX, flow->grid->comm);
    for (int i = 0; i < d; i++) {
        reference->centre[i] = (range[1][i] - range[0][i]) / 2;
        reference->radius = hypot(reference->radius, (range[1][i] + range[0][i]) / 2);
    }
    reference->nodes = aledg_lobatto(flow->grid->pressure_space.size);
    aledg_find_periods(&flow->grid->domain, true, reference->periodic);
}

void aledg_volume_mean(const aledg_flow *flow, const aledg_doubles *field,
                       const aledg_doubles *constant, double mean[3])
{
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    aledg_doubles sums[3] = {0};
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        const aledg_doubles *mass = flow->grid->geometry.mass + (size_t)batch * points;
        for (int i = 0; i < d; i++, field += points) {
            aledg_doubles sum = {0};
            for (int q = 0; q < points; q++) sum += mass[q] * field[q];
            if (constant) sum += flow->grid->geometry.volume[batch] * constant[batch * d + i];
            sums[i] += sum * aledg_layout_in_use(&flow->grid->layout, batch);
        }
    }
    for (int i = 0; i < 3; i++)
        mean[i] = aledg_lane_sum(sums[i]) / flow->grid->geometry.total_volume;
    MPI_Allreduce(MPI_IN_PLACE, mean, 3, MPI_DOUBLE, MPI_SUM, flow->grid->comm);
}

/* Of the open boundaries' points x, and the departures r there. */
typedef struct {
    double count, x[3], r, xx[3][3], rx[3]; /* sums */
    double top[2];                          /* the largest -r and r */
} statistics;

enum { SUMS = 17 };

static void add_point(statistics *all, const double x[3], double r, bool with_sums)
{
    all->top[0] = -r > all->top[0] ? -r : all->top[0];
    all->top[1] = r > all->top[1] ? r : all->top[1];
    if (!with_sums) return;
    all->count++;
    all->r += r;
    for (int i = 0; i < 3; i++) {
        all->x[i] += x[i];
        all->rx[i] += r * x[i];
        for (int j = 0; j < 3; j++) all->xx[i][j] += x[i] * x[j];
    }
}

/* Takes either the sums or the range over all ranks. Without `outlets`, they have their far
 * pressures. */
static statistics gather(const aledg_flow *flow, const aledg_linear_pressure *pressure,
                         const aledg_constraint_level *outlets, bool sums)
{
    const aledg_boundary_values *given = &flow->boundary.at_velocity;
    const aledg_conditions *conditions = &flow->grid->conditions;
    const int d = flow->grid->space.dimension, stride = given->to.surface_points * ALEDG_LANES;
    statistics all = {.top = {-DBL_MAX, -DBL_MAX}};
    for (const aledg_boundary_face *face = conditions->faces;
         face < conditions->faces + conditions->count; face++) {
        if (!aledg_gives_pressure(flow->problem->conditions[face->condition].type)) continue;
        const int outlet = flow->constraints.of_condition[face->condition];
        const double excess = outlets && outlet >= 0 ? outlets[outlet].multiplier : 0;
        const double *whole = aledg_on_boundary(given, face, 1, given->whole_pressure);
        const double *point = aledg_on_boundary(given, face, d, given->position);
        for (int q = 0; q < given->to.face_points * ALEDG_LANES; q += ALEDG_LANES) {
            double x[3] = {0};
            for (int i = 0; i < d; i++) x[i] = point[i * stride + q] - pressure->centre[i];
            add_point(&all, x,
                      whole[q] - aledg_linear_value(pressure, d, point + q, stride) + excess, sums);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, sums ? (void *)&all : all.top, sums ? SUMS : 2, MPI_DOUBLE,
                  sums ? MPI_SUM : MPI_MAX, flow->grid->comm);
    return all;
}

/* Returns the half width of the departures' range. */
static double centre_level(const aledg_flow *flow, const aledg_constraint_level *outlets,
                           aledg_linear_pressure *pressure)
{
    const statistics all = gather(flow, pressure, outlets, false);
    pressure->level += (all.top[1] - all.top[0]) / 2;
    return (all.top[1] + all.top[0]) / 2;
}

static void drop_periodic_part(const aledg_flow *flow, const double in[3], double out[3])
{
    const int d = flow->grid->space.dimension;
    for (int i = 0; i < d; i++) out[i] = in[i];
    for (int e = 0; e < d * d; e++) out[e / d] -= flow->boundary.reference.periodic[e] * in[e % d];
}

/* The part of the slope in the directions in which the points spread. With their covariance C, the
 * eigenvalues of A = (C + width^2)^-1 C tell those directions, and 10 A^3 - 15 A^4 + 6 A^5 takes
 * them smoothly towards 0 or 1. */
static void determined_part(double covariance[3][3], double width, const double slope[3],
                            double part[3])
{
    static const double factors[] = {6, -15, 10, 0, 0, 0};
    double shifted[3][3], inverse[3][3];
    for (int e = 0; e < 9; e++)
        shifted[e / 3][e % 3] = covariance[e / 3][e % 3] / (width * width) + (e / 3 == e % 3);
    (void)aledg_invert_jacobian(3, shifted, inverse);
    for (int i = 0; i < 3; i++) part[i] = 0;
    for (size_t power = 0; power < sizeof factors / sizeof *factors; power++) {
        const double last[3] = {part[0], part[1], part[2]};
        for (int i = 0; i < 3; i++) part[i] += factors[power] * slope[i];
        for (int e = 0; e < 9; e++) part[e / 3] -= inverse[e / 3][e % 3] * last[e % 3];
    }
}

/* Takes off as much of the determined part as fits the boundary values best, from none to all. */
static void follow_boundaries(const aledg_flow *flow, aledg_linear_pressure *pressure)
{
    const statistics all = gather(flow, pressure, NULL, true);
    double covariance[3][3], determined[3], part[3] = {0}, fit = 0, square = 0;
    for (int e = 0; e < 9; e++)
        covariance[e / 3][e % 3] =
            (all.xx[e / 3][e % 3] - all.x[e / 3] * all.x[e % 3] / all.count) / all.count;
    determined_part(covariance, 0.05 * flow->boundary.reference.radius, pressure->slope,
                    determined);
    drop_periodic_part(flow, determined, part);
    for (int e = 0; e < 9; e++) square += part[e / 3] * covariance[e / 3][e % 3] * part[e % 3];
    for (int i = 0; i < 3; i++)
        fit -= part[i] * (all.rx[i] - all.r * all.x[i] / all.count) / all.count;
    if (!(fit > 0 && square > 0)) return;
    for (int i = 0; i < 3; i++) pressure->slope[i] -= fmin(fit / square, 1) * part[i];
    (void)centre_level(flow, NULL, pressure);
}

static double round_off(const aledg_flow *flow, const aledg_linear_pressure *pressure)
{
    double size = fabs(pressure->level);
    for (int i = 0; i < 3; i++)
        size += fabs(pressure->slope[i]) *
                (flow->boundary.reference.radius + fabs(pressure->centre[i]));
    return 16 * DBL_EPSILON * size;
}

void aledg_follow_outlets(const aledg_flow *flow, const aledg_constraint_level *outlets,
                          aledg_linear_pressure *pressure)
{
    if (flow->constraints.outlets > 0) (void)centre_level(flow, outlets, pressure);
    pressure->noise = round_off(flow, pressure);
}

aledg_linear_pressure aledg_fit_reference(const aledg_flow *flow, const aledg_doubles *position,
                                          const aledg_constraint_level *outlets)
{
    const aledg_reference *reference = &flow->boundary.reference;
    aledg_linear_pressure pressure = {
        .centre = {reference->centre[0], reference->centre[1], reference->centre[2]}};
    drop_periodic_part(flow, flow->force.mean, pressure.slope);
    if (flow->grid->conditions.pressure_fixed) {
        const double spread = centre_level(flow, NULL, &pressure);
        if (flow->force.acts && spread > round_off(flow, &pressure))
            follow_boundaries(flow, &pressure);
    } else if (flow->grid->placement.moves || reference->now.noise == 0) {
        aledg_volume_mean(flow, position, flow->grid->placement.origin, pressure.centre);
    } else {
        for (int i = 0; i < 3; i++) pressure.centre[i] = reference->now.centre[i];
    }
    aledg_follow_outlets(flow, outlets, &pressure);
    return pressure;
}
