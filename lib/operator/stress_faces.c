/* The numerical flux of the stress. */
#include "operator/stress_stages.h"

#include "space/field.h"
#include "space/jacobian.h"

aledg_doubles *aledg_spare_traces(const aledg_stress *self, int index)
{
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension;
    return self->work + (d * d + 1) * space->points + 2 * index * d * space->surface_points;
}

/* Makes `outside` half the jump of the value, and the mean of the flux. */
static void take_means(const aledg_stress *self, int batch, const aledg_doubles *inside,
                       aledg_doubles *outside)
{
    const aledg_space *space = self->geometry->space;
    const int faces = space->layout->faces;
    for (int field = 0, at = 0; field < 2 * space->dimension; field++)
        for (int face = 0; face < faces; face++) {
            const aledg_doubles sign = self->mirrors->velocity_sign[batch * faces + face];
            for (int q = 0; q < space->face_points; q++, at++)
                outside[at] = 0.5 * (inside[at] - sign * outside[at]);
        }
}

static void hold_normal_part(const aledg_stress *self, int batch, const aledg_doubles *inside,
                             aledg_doubles *means)
{
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension, surface = space->surface_points;
    const aledg_doubles *normal = self->geometry->normal + (size_t)batch * surface * (d + 1);
    for (int q = 0; q < surface; q++, normal += d + 1) {
        const aledg_doubles slip = self->mirrors->slip[batch * 2 * d + q / space->face_points];
        for (int at = q; at < 2 * surface; at += surface) {
            const aledg_doubles part = slip * normal[d] * normal[d] *
                                       aledg_inner_strided(d, normal, inside + at, 2 * surface);
            for (int i = 0; i < d; i++) means[2 * i * surface + at] += part * normal[i];
        }
    }
}

static bool has_open_face(const aledg_stress *self, int batch)
{
    const int faces = self->geometry->space->layout->faces;
    aledg_doubles open = {0};
    for (int at = batch * faces; at < (batch + 1) * faces; at++)
        open = aledg_larger(open, -self->mirrors->pressure_sign[at]);
    return aledg_lane_max(open) > 0;
}

/* The factor that turns a given flux into nu du/dn with the viscosity that is linearized about. */
static void share_of_traction(const aledg_stress *self, int batch, const aledg_doubles *in,
                              aledg_doubles *traces)
{
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension, points = space->points;
    aledg_doubles *change = self->work + d * d * points;
    if (self->tangent)
        aledg_trace_fluxes(self, ALEDG_LINEARIZED_STRESS, batch, in,
                           traces + space->surface_points);
    for (int q = 0; q < points; q++) {
        const aledg_doubles twice = 2 * self->viscosity[(size_t)batch * points + q] + 1e-300;
        change[q] = (double)self->is_whole - (self->tangent ? change[q] / twice : aledg_splat(0));
    }
    aledg_doubles *viscosity = traces + space->surface_points;
    aledg_trace(space, change, traces, NULL);
    aledg_trace(space, self->viscosity + (size_t)batch * points, viscosity, NULL);
    for (int q = 0; q < space->surface_points; q++)
        traces[q] = aledg_select(
            (aledg_mask)(self->gives_slope[batch * 2 * d + q / space->face_points] > 0),
            (double)self->is_whole * viscosity[q], traces[q]);
}

/* There the flux is the inner one, with its nu du/dn exchanged for the given one. */
static void open_faces(const aledg_stress *self, int batch, const aledg_doubles *in,
                       const aledg_doubles *inside, aledg_doubles *means)
{
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension, surface = space->surface_points;
    const aledg_doubles *given = aledg_given(space->layout, batch, d * surface, self->flux);
    const aledg_doubles *normal = self->geometry->normal + (size_t)batch * surface * (d + 1);
    aledg_doubles *along = aledg_spare_traces(self, 0);
    if (given) share_of_traction(self, batch, in, along);
    aledg_trace_fluxes(self, ALEDG_LAPLACIAN_STRESS, batch, in, along + surface);
    for (int q = 0; q < surface; q++) {
        const aledg_doubles open =
            (1 - self->mirrors->pressure_sign[batch * 2 * d + q / space->face_points]) / 2;
        for (int c = 0, at = surface + q; c < d; c++, at += 2 * surface) {
            means[at] += open * (inside[at] - along[at]);
            if (given)
                means[at] += open * along[q] * given[c * surface + q] / normal[q * (d + 1) + d];
        }
    }
}

static void add_boundary(const aledg_stress *self, int batch, const aledg_doubles *in,
                         const aledg_doubles *inside, aledg_doubles *means)
{
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension, surface = space->surface_points;
    const aledg_doubles *given = aledg_given(space->layout, batch, d * surface, self->value);
    if (self->mirrors->slip) hold_normal_part(self, batch, inside, means);
    for (int c = 0; given && self->is_whole && c < d; c++)
        aledg_update(surface, -1, given + c * surface, 1, means + 2 * c * surface);
    if (has_open_face(self, batch)) open_faces(self, batch, in, inside, means);
}

ALEDG_KERNEL void join_inner_faces(int d, const aledg_stress *self, int batch,
                                   const aledg_doubles *restrict inside,
                                   aledg_doubles *restrict outside)
{
    const aledg_space *space = self->geometry->space;
    const int surface = space->surface_points;
    const aledg_doubles *area = self->geometry->diffusion.face;
    area += (size_t)batch * surface * (d + 1) + d;
    for (int face = 0, q = 0; face < 2 * d; face++)
        for (const aledg_doubles sigma = self->penalty[batch * 2 * d + face];
             q < (face + 1) * space->face_points; q++)
            ALEDG_FOR_AXES (c, d) {
                const int at = 2 * c * surface + q;
                const aledg_doubles jump = inside[at] - outside[at];
                outside[at] = -0.5 * jump;
                outside[surface + at] = sigma * area[q * (d + 1)] * jump -
                                        0.5 * (inside[surface + at] - outside[surface + at]);
            }
}

void aledg_join_stress(const aledg_stress *self, int batch, const aledg_doubles *in,
                       const aledg_doubles *inside, aledg_doubles *outside)
{
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension, surface = space->surface_points;
    if (space->layout->boundary_index[batch] < 0) {
        ALEDG_IN_DIMENSION(d, join_inner_faces, self, batch, inside, outside);
        return;
    }
    const aledg_doubles *area = self->geometry->diffusion.face;
    area += (size_t)batch * surface * (d + 1) + d;
    take_means(self, batch, inside, outside);
    add_boundary(self, batch, in, inside, outside);
    for (int face = 0, q = 0; face < 2 * d; face++)
        for (; q < (face + 1) * space->face_points; q++) {
            const aledg_doubles weight =
                2 * self->penalty[batch * 2 * d + face] * area[q * (d + 1)];
            for (int at = q; at < 2 * d * surface; at += 2 * surface) {
                outside[surface + at] = weight * outside[at] - outside[surface + at];
                outside[at] = -outside[at];
            }
        }
}
