#include "post/resolution.h"

#include "mesh/periods.h"
#include "state/averaged.h"

#include <string.h>

/* A field that hardly varies is all noise. So its variation counts as at least these shares of what
 * it has been, and of its level. */
static const double faded = 1e-3, level_noise = 1e-4;

/* The corners of a face, and those of its neighbour that they meet, among the cells' corners. */
static void pair_corners(const aledg_face *pair, int face, int corner, int *own, int *other)
{
    const int there = aledg_face_point(pair->orientation, 2, corner % 2, corner / 2);
    *own = aledg_face_node(face, 2, corner % 2, corner / 2);
    *other = aledg_face_node(pair->neighbour_face, 2, there % 2, there / 2);
}

/* The root of the mean square over the corners of the cell's inner faces, or NaN without any. A
 * rotation between periodic sides turns the components of a vector, so those do not count. */
static double jump_of(const aledg_resolution *r, int components, aledg_global cell)
{
    const int d = r->mesh->dimension, corners = 1 << d, stride = 1 + components * corners;
    double square = 0;
    int count = 0;
    for (int face = 0; face < 2 * d; face++) {
        const aledg_face *pair = aledg_mesh_face(r->mesh, cell, face);
        if (pair->neighbour < 0 ||
            (components > 1 && !aledg_pair_is_translated(aledg_mesh_pair(r->mesh, cell, face))))
            continue;
        const float *here = r->kept + cell * stride + 1,
                    *there = r->kept + pair->neighbour * stride + 1;
        for (int corner = 0; corner < corners / 2; corner++, count++) {
            int own, other;
            pair_corners(pair, face, corner, &own, &other);
            for (int c = 0; c < components; c++)
                square += pow((double)here[c * corners + own] - there[c * corners + other], 2);
        }
    }
    return count ? sqrt(square / count) : NAN;
}

static double variation_of(const aledg_resolution *r, int field)
{
    double variation = faded * r->former[field];
    for (int c = 0; c < r->contents->fields[field].components; c++)
        variation = fmax(fmax(variation, r->upper[c] - r->lower[c]),
                         level_noise * fmax(fabs(r->lower[c]), fabs(r->upper[c])));
    return variation;
}

static void judge(const aledg_resolution *r, int field, double variation)
{
    const int components = r->contents->fields[field].components;
    for (aledg_global cell = 0; cell < r->mesh->cells; cell++) {
        const double modes = r->kept[cell * (1 + (components << r->mesh->dimension))];
        const double jump = jump_of(r, components, cell);
        const double estimate = isnan(jump) ? modes : cbrt(modes * jump * jump);
        const double share = variation > 0 ? estimate / variation : 0;
        if (field != ALEDG_VELOCITY_FIELD && !(share > r->value[cell])) continue;
        r->value[cell] = share;
        r->culprit[cell] = field;
    }
}

/* The speed that a difference of pressure could give to the fluid in the narrowest cell, against
 * inertia or viscosity. What stirs in a fluid at rest is a rounding error of that. */
static double driven_speed(const aledg_resolution *r, double difference)
{
    double width = INFINITY;
    for (aledg_global cell = 0; cell < r->mesh->cells; cell++)
        for (int face = 0; face < 2 * r->mesh->dimension; face += 2) {
            double ends[2][3];
            for (int side = 0; side < 2; side++)
                aledg_mesh_face_centre(r->mesh, cell, face + side, ends[side]);
            width = fmin(width, aledg_distance(ends[0], ends[1]));
        }
    return fmin(sqrt(difference), r->viscosity > 0 ? difference * width / r->viscosity : INFINITY);
}

/* A viscosity or a covariance is rougher than what it is made of, and does not show the mesh. */
static bool is_solved_scalar(const aledg_frame_field *field, int degree)
{
    return field->components == 1 && field->degree == degree &&
           strcmp(field->name, "viscosity") != 0 &&
           strcmp(field->meaning, ALEDG_MEAN_MEANING) != 0 &&
           strcmp(field->meaning, ALEDG_COVARIANCE_MEANING) != 0;
}

int aledg_measure_resolution(aledg_resolution *resolution, aledg_digest_source *source,
                             void *context, aledg_error *error)
{
    const aledg_resolution *r = resolution;
    const aledg_frame_field *fields = r->contents->fields;
    if (source(context, ALEDG_PRESSURE_FIELD, error)) return -1;
    const double stir = r->value ? level_noise * driven_speed(r, r->upper[0] - r->lower[0]) : 0;
    if (source(context, ALEDG_VELOCITY_FIELD, error)) return -1;
    if (r->value) judge(r, ALEDG_VELOCITY_FIELD, fmax(variation_of(r, ALEDG_VELOCITY_FIELD), stir));
    for (int field = ALEDG_FLOW_FIELDS; field < r->contents->field_count; field++) {
        if (!is_solved_scalar(&fields[field], fields[ALEDG_VELOCITY_FIELD].degree)) continue;
        if (source(context, field, error)) return -1;
        if (r->value) judge(r, field, variation_of(r, field));
    }
    return 0;
}
