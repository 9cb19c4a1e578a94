/* The number of cells that cover a point changes only across the boundary. So if it is 2 anywhere,
 * it is so just inside some boundary face, and samples are needed only there. */
#include "mesh/overlap.h"

#include "mesh/point_tree.h"

#include <string.h>

/* A sample's distance from its face, and from the face's rim, in the cell's own coordinates. */
static const double inset = 0.02, margin = 0.05;

enum { MAX_FACE_SAMPLES = 5 };

typedef struct {
    const aledg_mesh *mesh;
    aledg_rule nodes;
    int face_samples;
    aledg_point_basis middle, near_face[6][MAX_FACE_SAMPLES];

    /* The cell at hand, and its bounds along its own axes, which are tight on a thin slanted one */
    aledg_global cell;
    bool has_frame;
    double frame[3][3];
    aledg_bounds framed;

    aledg_overlap_depth depth;
    double place[3];
} search;

/* Near each corner of a face, and then at its centre. */
static void place_samples(search *s)
{
    const int d = s->mesh->dimension, corners = 1 << (d - 1);
    s->face_samples = corners + 1;
    aledg_point_basis_set(&s->middle, d, &s->nodes, (const double[3]){0.5, 0.5, 0.5});
    for (int face = 0; face < 2 * d; face++)
        for (int i = 0; i <= corners; i++) {
            double xi[3] = {0.5, 0.5, 0.5};
            xi[face / 2] = face % 2 ? 1 - inset : inset;
            for (int j = 1; j < d && i < corners; j++)
                xi[(face / 2 + j) % d] = i & j ? 1 - margin : margin;
            aledg_point_basis_set(&s->near_face[face][i], d, &s->nodes, xi);
        }
}

/* Returns the number of a cell's samples, and lists them if there is a list. Their label is twice
 * the cell, plus 1 for its middle. */
static size_t sample_cell(const search *s, aledg_global cell, aledg_labelled_point *list)
{
    const aledg_point_basis *places[6 * MAX_FACE_SAMPLES + 1] = {&s->middle};
    size_t count = 1;
    for (int face = 0; face < 2 * s->mesh->dimension; face++) {
        if (aledg_mesh_face(s->mesh, cell, face)->neighbour >= 0) continue;
        for (int i = 0; i < s->face_samples; i++) places[count++] = &s->near_face[face][i];
    }
    if (count == 1) return 0;
    for (size_t i = 0; list && i < count; i++) {
        double jacobian[3][3];
        aledg_mesh_map_point(s->mesh, cell, places[i], list[i].position, jacobian);
        list[i].label = 2 * cell + (i == 0);
    }
    return count;
}

static int plant_samples(const search *s, aledg_point_tree *tree, aledg_pool *pool,
                         aledg_error *error)
{
    size_t count = 0;
    for (aledg_global cell = 0; cell < s->mesh->cells; cell++) count += sample_cell(s, cell, NULL);
    aledg_labelled_point *samples = aledg_pool_get(pool, count, sizeof *samples), *next = samples;
    if (aledg_pool_check(pool, error)) return -1;
    for (aledg_global cell = 0; cell < s->mesh->cells; cell++) next += sample_cell(s, cell, next);
    return aledg_point_tree_init(tree, samples, count, pool, error);
}

static void to_frame(const search *s, double point[3])
{
    const double x = point[0], y = point[1], z = point[2];
    for (int i = 0; i < 3; i++)
        point[i] = s->frame[i][0] * x + s->frame[i][1] * y + s->frame[i][2] * z;
}

/* Of the nodes of the cell at hand, in its frame once it has one. */
static aledg_bounds node_bounds(const search *s)
{
    const int d = s->mesh->dimension, count = aledg_mesh_cell_size(s->mesh);
    const double *nodes = aledg_mesh_cell_nodes(s->mesh, s->cell);
    aledg_bounds box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int i = 0; i < count; i++) {
        double point[3] = {nodes[i], nodes[count + i], d == 3 ? nodes[2 * count + i] : 0};
        if (s->has_frame) to_frame(s, point);
        for (int axis = 0; axis < 3; axis++) {
            box.lower[axis] = point[axis] < box.lower[axis] ? point[axis] : box.lower[axis];
            box.upper[axis] = point[axis] > box.upper[axis] ? point[axis] : box.upper[axis];
        }
    }
    return box;
}

static bool holds(search *s, const double point[3])
{
    const int d = s->mesh->dimension;
    double place[3], jacobian[3][3];
    if (!s->has_frame) {
        aledg_mesh_map_point(s->mesh, s->cell, &s->middle, place, jacobian);
        aledg_invert_jacobian(d, jacobian, s->frame);
        s->has_frame = true;
        s->framed = node_bounds(s);
    }
    memcpy(place, point, sizeof place);
    to_frame(s, place);
    return aledg_bounds_hold(&s->framed, d, place) &&
           aledg_approach(d, &s->nodes, aledg_mesh_cell_nodes(s->mesh, s->cell), point, place) == 0;
}

static void try_sample(void *context, const aledg_labelled_point *sample)
{
    search *s = context;
    const aledg_overlap_depth depth =
        sample->label % 2 ? ALEDG_DEEP_OVERLAP : ALEDG_SHALLOW_OVERLAP;
    if (sample->label / 2 == s->cell || depth <= s->depth || !holds(s, sample->position)) return;
    s->depth = depth;
    memcpy(s->place, sample->position, sizeof s->place);
}

int aledg_mesh_find_overlap(const aledg_mesh *mesh, aledg_overlap *overlap, aledg_error *error)
{
    search s = {.mesh = mesh, .nodes = aledg_lobatto(mesh->order + 1)};
    place_samples(&s);
    aledg_pool pool = {0};
    aledg_point_tree tree = {0};
    const int status = plant_samples(&s, &tree, &pool, error);
    for (; tree.count > 0 && !status && s.cell < mesh->cells && s.depth != ALEDG_DEEP_OVERLAP;
         s.cell++) {
        s.has_frame = false;
        const aledg_bounds box = node_bounds(&s);
        aledg_point_tree_visit(&tree, &box, try_sample, &s);
    }
    aledg_pool_free(&pool);
    overlap->depth = s.depth;
    aledg_error_set(&overlap->description,
                    "cells overlap at %s, so the fluid is there twice; in Gmsh, cut an obstacle "
                    "out with BooleanDifference, and fuse parts with BooleanFragments",
                    aledg_mesh_place(mesh->dimension, s.place).text);
    return status;
}
