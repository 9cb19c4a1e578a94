#include "motion/supports.h"

#include "mesh/periods.h"
#include "space/field.h"
#include "space/turns.h"

/* The mean of n n^T, as [d][d]. */
static void mean_normal_square(const aledg_placement *placement, const aledg_boundary_face *face,
                               double *mean)
{
    const aledg_rule *rule = &placement->space->rule;
    const int d = placement->space->dimension, count = placement->space->face_points;
    for (int q = 0; q < count; q++) {
        const double place[2] = {rule->point[q % rule->size], rule->point[q / rule->size]};
        double point[3], normal[3];
        aledg_face_place(placement, placement->unmoved, face->cell, face->face, place, point,
                         normal);
        for (int e = 0; e < d * d; e++) mean[e] += normal[e / d] * normal[e % d] / count;
    }
}

static int guide_along(const aledg_condition *condition, const aledg_placement *placement,
                       const aledg_boundary_face *face, aledg_doubles *guide, aledg_error *error)
{
    const int d = placement->space->dimension;
    double mean[9] = {0};
    mean_normal_square(placement, face, mean);
    aledg_set_cell(guide, d * d, face->cell % ALEDG_LANES, mean);
    if (aledg_span_projector(d, mean) < d) return 0;
    return aledg_fail(
        error, "%s: boundary '%s' is curved at %s, so nodes cannot slide along it; remove 'slide'",
        condition->origin, condition->name,
        aledg_describe_place(placement, placement->unmoved, face->cell, face->face).text);
}

int aledg_displacement_supports(aledg_supports *supports, const aledg_conditions *conditions,
                                const aledg_placement *placement, aledg_pool *pool,
                                aledg_error *error)
{
    const aledg_problem *problem = conditions->problem;
    const aledg_layout *layout = placement->space->layout;
    const int entries = layout->dimension * layout->dimension;
    bool slides = false;
    for (int c = 0; c < problem->condition_count; c++) slides |= problem->conditions[c].slides;
    supports->sign = aledg_layout_allocate(layout, layout->faces, pool);
    supports->guide = slides ? aledg_layout_allocate(layout, layout->faces * entries, pool) : NULL;
    int status = aledg_pool_check(pool, error);
    for (int f = 0; status == 0 && f < conditions->count; f++) {
        const aledg_boundary_face *face = &conditions->faces[f];
        const aledg_condition *condition = &problem->conditions[face->condition];
        const size_t at = (size_t)(face->cell / ALEDG_LANES) * layout->faces + face->face;
        if (condition->slides)
            status = guide_along(condition, placement, face, supports->guide + at * entries, error);
        else
            supports->sign[at][face->cell % ALEDG_LANES] = -1;
    }
    return aledg_agree(layout->domain->comm, status, error);
}

/* Whether a body turns about this line, as seen from a point. */
static bool is_coaxial(const aledg_body *body, const aledg_axis *axis, const double point[3])
{
    const double cosine = aledg_scalar_product(body->axis, axis->direction);
    double arm[3];
    return cosine * cosine > 1 - ALEDG_SLIDE_TOLERANCE &&
           aledg_axis_arm(axis, body->centre, arm) <= 1e-6 * aledg_axis_arm(axis, point, arm);
}

/* Whether an inner face is periodic, with a period that does not commute with the body's turn: a
 * translation with a part across its axis, or a rotation about another. */
static bool repeats_across(const aledg_domain *domain, aledg_local cell, int face,
                           const aledg_body *body)
{
    const double *axis = body->axis;
    const aledg_face *across = aledg_domain_face(domain, cell, face);
    double here[3], there[3], middle[3], along = 0;
    aledg_mesh_face_centre(domain->mesh, domain->global[cell], face, here);
    aledg_mesh_face_centre(domain->mesh, across->neighbour, across->neighbour_face, there);
    aledg_mesh_cell_centre(domain->mesh, domain->global[cell], middle);
    const aledg_face_pair pair = aledg_mesh_pair(domain->mesh, domain->global[cell], face);
    if (domain->turns && aledg_pair_angle(pair, &domain->turns->axis) != 0)
        return !is_coaxial(body, &domain->turns->axis, middle);
    for (int i = 0; i < 3; i++) along += (there[i] - here[i]) * axis[i];
    const double period = aledg_distance(here, there);
    return period > 0.1 * aledg_distance(here, middle) &&
           along * along < (1 - ALEDG_SLIDE_TOLERANCE) * period * period;
}

static bool guides_across(const aledg_doubles *guide, int d, int lane, const double axis[3])
{
    double along = 0;
    for (int e = 0; e < d * d; e++) along += axis[e / d] * guide[e][lane] * axis[e % d];
    return along < 1 - ALEDG_SLIDE_TOLERANCE;
}

int aledg_turn_supports(aledg_supports *supports, const aledg_supports *of_displacement,
                        const aledg_layout *layout, const aledg_body *body, aledg_pool *pool,
                        aledg_error *error)
{
    const aledg_domain *domain = layout->domain;
    const int d = layout->dimension;
    *supports = (aledg_supports){.sign = aledg_layout_allocate(layout, layout->faces, pool)};
    if (aledg_agree_on_pool(domain->comm, pool, error)) return -1;
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        for (int face = 0, lane = cell % ALEDG_LANES; face < layout->faces; face++) {
            const size_t at = (size_t)(cell / ALEDG_LANES) * layout->faces + face;
            const bool held =
                aledg_domain_face(domain, cell, face)->neighbour >= 0
                    ? repeats_across(domain, cell, face, body)
                    : of_displacement->sign[at][lane] < 0 ||
                          guides_across(of_displacement->guide + at * d * d, d, lane, body->axis);
            if (held) supports->sign[at][lane] = -1;
        }
    return 0;
}

void aledg_count_body_faces(const aledg_harmonic *harmonic, const aledg_conditions *conditions,
                            int body, aledg_doubles *count)
{
    aledg_zero(harmonic->size, count);
    for (const aledg_boundary_face *face = conditions->faces;
         face < conditions->faces + conditions->count; face++) {
        const int owner = conditions->body_of_condition[face->carrier];
        if (body < 0 ? owner >= 0 : owner == body)
            aledg_harmonic_mark(harmonic, face->cell, face->face, 1, count);
    }
    aledg_harmonic_sum(harmonic, count);
}
