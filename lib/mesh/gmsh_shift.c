/* The period of a link. Its transform is exact, but ignores Mesh.ScalingFactor, so its shift counts
 * only where the nodes bear it out. */
#include "mesh/gmsh_periodic.h"

#include <string.h>

bool aledg_gmsh_link_turns(const gmsh_link *link)
{
    for (int i = 0; i < 9 && link->has_affine; i++)
        if (!(fabs(link->affine[i / 3 * 4 + i % 3] - (i / 3 == i % 3)) < 1e-9)) return true;
    return false;
}

/* The inverse of the link's transform, if that is rigid. */
static aledg_isometry claimed_period(const gmsh_link *link)
{
    aledg_isometry ahead =
        aledg_translation((const double[3]){link->affine[3], link->affine[7], link->affine[11]});
    for (int i = 0; i < 9 && aledg_gmsh_link_turns(link); i++)
        ahead.matrix[i / 3][i % 3] = link->affine[i / 3 * 4 + i % 3];
    return aledg_inverse_isometry(&ahead);
}

/* Each row of a rotation is the product of the next two, which rules out mirrors and scales. */
static bool is_rigid(const aledg_isometry *period)
{
    bool rigid = aledg_length(period->matrix[0]) > 0.5;
    for (int i = 0; i < 3; i++) {
        double product[3];
        aledg_vector_product(period->matrix[(i + 1) % 3], period->matrix[(i + 2) % 3], product);
        rigid &= aledg_distance(product, period->matrix[i]) < 1e-9;
    }
    return rigid;
}

/* What is left to shift after the period's rotation. */
static void step_between(const aledg_isometry *period, const double copy[3],
                         const double original[3], double step[3])
{
    aledg_turn_vector(period, copy, step);
    for (int axis = 0; axis < 3; axis++) step[axis] = original[axis] - step[axis];
}

typedef struct {
    double step[3]; /* of the first pair of nodes */
    double spread;  /* how far the others' differ from it */
    double span;    /* the largest distance within a pair; 0 if the file has none that tells */
} evidence;

static evidence weigh_pairs(const gmsh_file *file, const gmsh_link *link)
{
    const gmsh_node *nodes = file->nodes.items;
    const int64_t *tags = file->tags.items;
    const aledg_isometry period = claimed_period(link);
    evidence found = {0};
    for (size_t i = link->first; i < link->first + 2 * link->pairs; i += 2) {
        if (tags[i] < 0 || tags[i + 1] < 0) continue;
        const double *copy = nodes[tags[i]].position, *original = nodes[tags[i + 1]].position;
        double step[3];
        step_between(&period, copy, original, step);
        if (found.span == 0) memcpy(found.step, step, sizeof step);
        found.spread = fmax(found.spread, aledg_distance(step, found.step));
        found.span = fmax(found.span, aledg_distance(copy, original));
    }
    return found;
}

/* The mean of the corners of an entity's elements; returns their number. */
static size_t find_centre(const gmsh_file *file, int dimension, int entity, double centre[3])
{
    const gmsh_node *nodes = file->nodes.items;
    const gmsh_element *elements = file->elements[dimension].items;
    long double sum[3] = {0};
    size_t count = 0;
    for (size_t i = 0; i < file->elements[dimension].count; i++)
        for (int corner = 0;
             elements[i].parent == entity && corner < aledg_gmsh_type(elements[i].type).corners;
             corner++) {
            const int64_t node = ((const int64_t *)file->tags.items)[elements[i].first + corner];
            for (int axis = 0; axis < 3; axis++) sum[axis] += nodes[node].position[axis];
            count++;
        }
    for (int axis = 0; axis < 3; axis++) centre[axis] = count ? (double)(sum[axis] / count) : 0;
    return count;
}

/* Gmsh lists no pairs for a transfinite surface. Then another link shows the scale of the file, or
 * the elements show the step; failing both, the transform is taken at its word. */
static void correct_without_pairs(const gmsh_file *file, const gmsh_link *link,
                                  aledg_isometry *period)
{
    const gmsh_link *links = file->links.items;
    for (size_t i = 0; i < file->links.count; i++) {
        const aledg_isometry claimed = claimed_period(&links[i]);
        const evidence found = weigh_pairs(file, &links[i]);
        const double length = aledg_length(claimed.shift), seen = aledg_length(found.step);
        if (length == 0 || !is_rigid(&claimed) || !(seen > 1e-3 * found.span)) continue;
        for (int axis = 0; axis < 3; axis++) period->shift[axis] *= seen / length;
        return;
    }
    double from[3], to[3];
    if (find_centre(file, link->dimension, link->copy, from) > 0 &&
        find_centre(file, link->dimension, link->original, to) > 0)
        step_between(period, from, to, period->shift);
}

bool aledg_gmsh_find_period(const gmsh_file *file, const gmsh_link *link, aledg_isometry *period)
{
    *period = claimed_period(link);
    const evidence found = weigh_pairs(file, link);
    const bool leaves_plane = link->dimension == 1 && !(period->matrix[2][2] > 1 - 1e-9);
    if (!is_rigid(period) || leaves_plane || (found.span == 0 && !link->has_affine)) return false;
    aledg_isometry seen = *period;
    if (found.span > 0)
        memcpy(seen.shift, found.step, sizeof found.step);
    else
        correct_without_pairs(file, link, &seen);
    const double size = fmax(found.span, aledg_length(seen.shift));
    if (!(aledg_distance(seen.shift, period->shift) <= 1e-6 * size)) *period = seen;
    if (link->dimension == 1) period->shift[2] = 0;
    return found.spread <= 1e-4 * found.span;
}
