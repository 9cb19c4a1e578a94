#include "post/boundary_faces.h"

#include "mesh/point_tree.h"

#include <stdlib.h>
#include <string.h>

void aledg_place_on_face(int dimension, int face, double s, double t, double xi[3])
{
    const bool is_reversed = dimension == 2 && (face == 0 || face == 3);
    const double along[2] = {is_reversed ? 1 - s : s, dimension == 2 ? 0 : t};
    for (int axis = 0, used = 0; axis < 3; axis++)
        xi[axis] = axis == face / 2 ? face % 2 : along[used++ % 2];
}

aledg_face_shape aledg_face_shape_at(int dimension, const aledg_rule *rule, const double *nodes,
                                     int face, const double xi[3])
{
    aledg_face_shape shape = {0};
    aledg_point_basis basis;
    double jacobian[3][3] = {{0}};
    aledg_point_basis_set(&basis, dimension, rule, xi);
    for (int i = 0; i < dimension; i++, nodes += aledg_power(rule->size, dimension))
        shape.position[i] = aledg_point_value(&basis, nodes, jacobian[i]);
    const double determinant = aledg_invert_jacobian(dimension, jacobian, shape.inverse);
    const double *across = shape.inverse[face / 2];
    const double length = sqrt(aledg_scalar_product(across, across));
    for (int i = 0; i < dimension; i++) shape.normal[i] = (face % 2 ? 1 : -1) * across[i] / length;
    shape.area = determinant * length;
    return shape;
}

static aledg_face_shape unmoved_shape(const aledg_mesh *mesh, const aledg_rule *rule,
                                      aledg_global cell, int face, double s)
{
    double xi[3];
    aledg_place_on_face(mesh->dimension, face, s, 0.5, xi);
    return aledg_face_shape_at(mesh->dimension, rule, aledg_mesh_cell_nodes(mesh, cell), face, xi);
}

typedef struct {
    const aledg_mesh *mesh;
    const aledg_problem *problem;
    aledg_rule rule;
    int boundary; /* -1 if the name is a condition's */
    const char *name;
    bool is_body;
} choice;

static bool is_chosen(const choice *c, aledg_global cell, int face)
{
    const aledg_face *state = aledg_mesh_face(c->mesh, cell, face);
    if (state->neighbour >= 0 || c->boundary >= 0 || !c->problem)
        return state->boundary >= 0 && state->boundary == c->boundary;
    const aledg_face_shape own = unmoved_shape(c->mesh, &c->rule, cell, face, 0.5),
                           opposite = unmoved_shape(c->mesh, &c->rule, cell, face ^ 1, 0.5);
    /* A body also has the faces that an earlier section picks on it. */
    for (int picked = -1; (picked = aledg_picking_condition(c->problem, own.position, own.normal,
                                                            opposite.position, picked + 1)) >= 0;) {
        const bool is_named = strcmp(c->problem->conditions[picked].name, c->name) == 0;
        if (is_named || !c->is_body) return is_named;
    }
    return false;
}

static size_t choose_faces(const choice *c, aledg_listed_face *faces)
{
    size_t count = 0;
    for (aledg_global cell = 0; cell < c->mesh->cells; cell++)
        for (int face = 0; face < 2 * c->mesh->dimension; face++) {
            if (!is_chosen(c, cell, face)) continue;
            if (faces) faces[count] = (aledg_listed_face){cell, face, count, false};
            count++;
        }
    return count;
}

/* A face in 2D. */
typedef struct link {
    double ends[2][3];
    aledg_listed_face *face;
    struct link *next;
    bool follows_another, is_placed;
} link;

/* By their starts, so that the order of the curves ignores that of the cells. */
static int compare_links(const void *first, const void *second)
{
    const link *a = first, *b = second;
    for (int axis = 0; axis < 2; axis++)
        if (a->ends[0][axis] != b->ends[0][axis])
            return a->ends[0][axis] > b->ends[0][axis] ? 1 : -1;
    return (a->face > b->face) - (a->face < b->face);
}

typedef struct {
    link *links, *from;
    double reach;
} meeting;

/* At the tip of a thin wall, and along its two sides, several faces start at one point. The curve
 * turns back only if it must. */
static void consider_start(void *context, const aledg_labelled_point *start)
{
    const meeting *m = context;
    link *to = &m->links[start->label];
    if (!to->follows_another &&
        (!m->from->next || aledg_distance(to->ends[1], m->from->ends[0]) > m->reach))
        m->from->next = to;
}

static int join_links(link *links, size_t count, aledg_pool *pool, aledg_error *error)
{
    aledg_labelled_point *starts = aledg_pool_get(pool, count, sizeof *starts);
    if (aledg_pool_check(pool, error)) return -1;
    for (size_t i = 0; i < count; i++)
        starts[i] = (aledg_labelled_point){{links[i].ends[0][0], links[i].ends[0][1]}, (int64_t)i};
    aledg_point_tree tree;
    if (aledg_point_tree_init(&tree, starts, count, pool, error)) return -1;
    for (link *from = links; from < links + count; from++) {
        meeting m = {links, from, 1e-5 * aledg_distance(from->ends[0], from->ends[1])};
        const double *end = from->ends[1];
        const aledg_bounds near = {{end[0] - m.reach, end[1] - m.reach},
                                   {end[0] + m.reach, end[1] + m.reach}};
        aledg_point_tree_visit(&tree, &near, consider_start, &m);
        if (from->next) from->next->follows_another = true;
    }
    return 0;
}

static link *leftmost(link *member)
{
    link *least = member;
    for (link *at = member->next; at && at != member; at = at->next)
        if (at->ends[0][0] < least->ends[0][0]) least = at;
    return least;
}

static size_t place_curve(link *first, size_t place)
{
    first->face->starts_curve = true;
    for (link *at = first; at && !at->is_placed; at = at->next) {
        at->is_placed = true;
        at->face->place = place++;
    }
    return place;
}

static int follow_curves(const choice *c, const aledg_face_list *list, aledg_pool *pool,
                         aledg_error *error)
{
    link *links = aledg_pool_get(pool, list->count, sizeof *links);
    if (aledg_pool_check(pool, error)) return -1;
    for (size_t i = 0; i < list->count; i++) {
        aledg_listed_face *face = links[i].face = &list->faces[i];
        for (int end = 0; end < 2; end++)
            memcpy(links[i].ends[end],
                   unmoved_shape(c->mesh, &c->rule, face->cell, face->face, end).position,
                   sizeof links[i].ends[end]);
    }
    qsort(links, list->count, sizeof *links, compare_links);
    if (join_links(links, list->count, pool, error)) return -1;
    size_t place = 0;
    for (size_t i = 0; i < list->count; i++)
        if (!links[i].follows_another) place = place_curve(&links[i], place);
    for (size_t i = 0; i < list->count; i++)
        if (!links[i].is_placed) place = place_curve(leftmost(&links[i]), place);
    return 0;
}

int aledg_list_boundary_faces(const aledg_mesh *mesh, const aledg_problem *problem,
                              const char *name, aledg_face_list *list, aledg_pool *pool,
                              aledg_error *error)
{
    choice c = {mesh, problem, aledg_lobatto(mesh->order + 1), -1, name, false};
    for (int b = 0; problem && b < problem->body_count; b++)
        c.is_body |= strcmp(problem->bodies[b].name, name) == 0;
    for (int b = 0; b < mesh->boundaries; b++)
        if (strcmp(mesh->boundary_names[b], name) == 0) c.boundary = b;
    list->count = choose_faces(&c, NULL);
    list->faces = aledg_pool_get(pool, list->count, sizeof *list->faces);
    if (aledg_pool_check(pool, error)) return -1;
    choose_faces(&c, list->faces);
    return mesh->dimension == 2 ? follow_curves(&c, list, pool, error) : 0;
}
