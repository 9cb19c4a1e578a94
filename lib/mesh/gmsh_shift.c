/* The translation of a periodic link. Its transform is exact, but ignores Mesh.ScalingFactor, so it
 * counts only where the nodes bear it out. */
#include "mesh/gmsh_file.h"

#include <string.h>

static double length(const double vector[3])
{
    return sqrt(aledg_scalar_product(vector, vector));
}

static void transform_shift(const gmsh_link *link, double shift[3])
{
    for (int axis = 0; axis < 3; axis++) shift[axis] = -link->affine[4 * axis + 3];
}

static bool may_translate(const gmsh_link *link)
{
    for (int i = 0; i < 9 && link->has_affine; i++)
        if (!(fabs(link->affine[i / 3 * 4 + i % 3] - (i / 3 == i % 3)) < 1e-9)) return false;
    return true;
}

/* Sets the step between the first pair of nodes, and returns how far the others' differ from it;
 * or -1 if the file has no pair. */
static double step_of_pairs(const gmsh_file *file, const gmsh_link *link, double first[3])
{
    const gmsh_node *nodes = file->nodes.items;
    const int64_t *tags = file->tags.items;
    double spread = -1;
    for (size_t i = link->first; i < link->first + 2 * link->pairs; i += 2) {
        if (tags[i] < 0 || tags[i + 1] < 0) continue;
        double step[3];
        for (int axis = 0; axis < 3; axis++)
            step[axis] = nodes[tags[i + 1]].position[axis] - nodes[tags[i]].position[axis];
        if (spread < 0) memcpy(first, step, sizeof step);
        spread = fmax(spread, aledg_distance(step, first));
    }
    return spread;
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
static void step_without_pairs(const gmsh_file *file, const gmsh_link *link, double step[3])
{
    const gmsh_link *links = file->links.items;
    double from[3], to[3];
    transform_shift(link, step);
    for (size_t i = 0; i < file->links.count; i++) {
        transform_shift(&links[i], from);
        if (length(from) == 0 || !may_translate(&links[i]) ||
            step_of_pairs(file, &links[i], to) < 0)
            continue;
        for (int axis = 0; axis < 3; axis++) step[axis] *= length(to) / length(from);
        return;
    }
    if (find_centre(file, link->dimension, link->copy, from) == 0 ||
        find_centre(file, link->dimension, link->original, to) == 0)
        return;
    for (int axis = 0; axis < 3; axis++) step[axis] = to[axis] - from[axis];
}

bool aledg_gmsh_find_shift(const gmsh_file *file, const gmsh_link *link, double shift[3])
{
    if (!may_translate(link)) return false;
    double step[3] = {0};
    const double spread = step_of_pairs(file, link, step);
    if (spread < 0 && !link->has_affine) return false;
    if (spread < 0) step_without_pairs(file, link, step);
    transform_shift(link, shift);
    if (!(aledg_distance(step, shift) <= 1e-6 * length(step))) memcpy(shift, step, sizeof step);
    return fmax(spread, 0) < 1e-4 * length(shift);
}
