/* The traces of a component are its value and its outward flux dA S n. The cell's own term is taken
 * with them, as it has the same stress. */
#include "operator/stress.h"

#include "space/field.h"
#include "space/jacobian.h"
#include "space/turns.h"

typedef enum { NEWTONIAN, LINEARIZED, LAPLACIAN } law;

/* The gradient is times the mass. Returns twice the change of the viscosity. */
ALEDG_KERNEL aledg_doubles add_tangent(int d, const aledg_stress *self, size_t at,
                                       aledg_doubles gradient[3][3], aledg_doubles stress[3][3])
{
    const aledg_doubles *tangent = self->tangent + at * (1 + aledg_metric_entries(d)),
                        *strain = tangent + 1;
    const aledg_doubles inverse = self->geometry->inverse_mass[at];
    aledg_doubles product = {0}, square = {0}, dilation = {0};
    ALEDG_FOR_AXES (c, d) {
        dilation += gradient[c][c];
        ALEDG_FOR_AXES (i, d) {
            const aledg_doubles entry = strain[aledg_metric_index(d, c, i)];
            product += entry * gradient[c][i];
            square += entry * entry;
        }
    }
    const aledg_doubles factor =
        tangent[0] * (self->is_whole ? inverse * product - square : inverse * product);
    const aledg_doubles bulk = aledg_larger(
        -self->damping * tangent[0] * square - 2 * self->viscosity[at], aledg_splat(0));
    ALEDG_FOR_AXES (c, d) {
        stress[c][c] += (1 - 1.0 / d) * bulk * inverse * dilation;
        ALEDG_FOR_AXES (i, d) stress[c][i] += factor * strain[aledg_metric_index(d, c, i)];
    }
    return factor;
}

/* Turns slopes[component][axis][point] into the weighted, contravariant stress. What the tangent
 * returns follows them. */
ALEDG_KERNEL void take_stress(int d, law kind, const aledg_stress *self, int batch,
                              aledg_doubles *restrict slopes)
{
    const int points = self->geometry->space->points;
    for (size_t q = 0, at = (size_t)batch * points; q < (size_t)points; q++, at++) {
        const aledg_doubles *cofactor = self->geometry->cofactor + at * d * d;
        const aledg_doubles inverse = self->geometry->inverse_mass[at],
                            viscosity = self->viscosity[at] * inverse;
        aledg_doubles gradient[3][3], stress[3][3], dilation = {0};
        ALEDG_FOR_AXES (c, d) {
            aledg_doubles slope[3];
            ALEDG_FOR_AXES (j, d) slope[j] = slopes[(c * d + j) * points + q];
            ALEDG_FOR_AXES (i, d) gradient[c][i] = aledg_inner_strided(d, slope, cofactor + i, d);
            dilation += 2.0 / d * gradient[c][c];
        }
        ALEDG_FOR_AXES (c, d)
            ALEDG_FOR_AXES (i, d) {
                const aledg_doubles other = c == i ? gradient[c][c] - dilation : gradient[i][c];
                stress[c][i] =
                    viscosity * (kind == LAPLACIAN ? gradient[c][i] : gradient[c][i] + other);
            }
        if (kind == LINEARIZED)
            slopes[d * d * points + q] = add_tangent(d, self, at, gradient, stress);
        ALEDG_FOR_AXES (c, d)
            ALEDG_FOR_AXES (j, d)
                slopes[(c * d + j) * points + q] = aledg_inner(d, cofactor + j * d, stress[c]);
    }
}

static void stress_of_slopes(const aledg_stress *self, law kind, int batch, aledg_doubles *slopes)
{
    const int d = self->geometry->space->dimension;
    if (kind == NEWTONIAN)
        ALEDG_IN_DIMENSION(d, take_stress, NEWTONIAN, self, batch, slopes);
    else
        ALEDG_IN_DIMENSION(d, take_stress, kind, self, batch, slopes);
}

/* Leaves the stress at the start of the work. The fluxes of the components lie two surfaces apart.
 */
static void trace_fluxes(const aledg_stress *self, law kind, int batch, const aledg_doubles *in,
                         aledg_doubles *flux)
{
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension;
    aledg_gradient(space, d, in, self->work);
    stress_of_slopes(self, kind, batch, self->work);
    for (int c = 0; c < d; c++)
        aledg_trace_stress(space, self->work + c * d * space->points,
                           flux + 2 * c * space->surface_points);
}

static void take_traces(const aledg_stress *self, int batch, const aledg_doubles *in,
                        aledg_doubles *inside)
{
    const aledg_space *space = self->geometry->space;
    for (int c = 0; c < space->dimension; c++)
        aledg_trace(space, in + c * space->points, inside + 2 * c * space->surface_points, NULL);
    trace_fluxes(self, self->tangent ? LINEARIZED : NEWTONIAN, batch, in,
                 inside + space->surface_points);
}

/* The work after the stress holds three sets of traces. */
static aledg_doubles *spare_traces(const aledg_stress *self, int index)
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
    if (self->tangent) trace_fluxes(self, LINEARIZED, batch, in, traces + space->surface_points);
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
    aledg_doubles *along = spare_traces(self, 0);
    if (given) share_of_traction(self, batch, in, along);
    trace_fluxes(self, LAPLACIAN, batch, in, along + surface);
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

/* Makes `outside` minus half the jump, and minus the numerical flux. */
static void join_faces(const aledg_stress *self, int batch, const aledg_doubles *in,
                       const aledg_doubles *inside, aledg_doubles *outside)
{
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension, surface = space->surface_points;
    const aledg_doubles *area = self->geometry->diffusion.face;
    area += (size_t)batch * surface * (d + 1) + d;
    take_means(self, batch, inside, outside);
    if (space->layout->boundary_index[batch] >= 0) add_boundary(self, batch, in, inside, outside);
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

typedef struct {
    const aledg_stress *self;
    const aledg_doubles *in;
    aledg_doubles *out;
} application;

static void trace(void *context, int batch, void *inside)
{
    const application *job = context;
    const aledg_stress *self = job->self;
    const aledg_space *space = self->geometry->space;
    const size_t points = space->points, first = batch * points * space->dimension;
    const aledg_doubles *mass = self->geometry->mass + batch * points;
    take_traces(self, batch, job->in + first, inside);
    for (size_t at = first; at < first + space->dimension * points; at += points)
        for (size_t q = 0; q < points; q++)
            job->out[at + q] = self->mass_factor * mass[q] * job->in[at + q];
    aledg_gradient_back(space, space->dimension, self->work, job->out + first, true);
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_stress *self = job->self;
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension, points = space->points, surface = space->surface_points;
    const size_t first = (size_t)batch * d * points;
    aledg_doubles *faces = outside;
    join_faces(self, batch, job->in + first, inside, faces);
    for (int c = 0; c < d; c++) {
        aledg_lift_to_gradient(space, faces + 2 * c * surface, self->work + c * d * points);
        aledg_lift(space, faces + (2 * c + 1) * surface, NULL, job->out + first + c * points);
    }
    stress_of_slopes(self, NEWTONIAN, batch, self->work);
    aledg_gradient_back(space, d, self->work, job->out + first, true);
}

void aledg_apply_stress(const aledg_stress *stress, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_space *space = stress->geometry->space;
    aledg_require(in != out);
    aledg_sweep_vectors(&space->exchange, &(aledg_sweep_plan){2 * space->dimension, trace, visit},
                        2, &(application){stress, in, out});
}

/* On the boundary a face's outside is its own trace. */
const aledg_doubles *aledg_stress_on_boundary(const aledg_stress *stress, int batch,
                                              const aledg_doubles *in)
{
    const aledg_space *space = stress->geometry->space;
    const int d = space->dimension, surface = space->surface_points;
    aledg_doubles *inside = spare_traces(stress, 1), *outside = spare_traces(stress, 2);
    take_traces(stress, batch, in, inside);
    aledg_copy(2 * d * surface, inside, outside);
    join_faces(stress, batch, in, inside, outside);
    for (int c = 0; c < d; c++)
        aledg_update(surface, -1, outside + (2 * c + 1) * surface, 0, inside + c * surface);
    return inside;
}
