/* Open faces that lie on each other. */
#include "mesh/point_tree.h"
#include "mesh/surface.h"

typedef struct {
    const aledg_surface *surface;
    aledg_rule nodes;
    int unnamed;
    aledg_contact_visitor *visit;
    void *context;
    const aledg_open_face *large; /* the face at hand */
} search;

/* frame[0] is the point of the curved face at (s, t), and the others its two tangents. */
static void face_frame(const aledg_mesh *mesh, const aledg_rule *nodes, const aledg_open_face *face,
                       const double at[2], double frame[3][3])
{
    double value[2][ALEDG_MAX_POINTS] = {{0}, {1}}, slope[2][ALEDG_MAX_POINTS] = {{0}};
    for (int i = 0; i < 2 && i < mesh->dimension - 1; i++)
        aledg_lagrange(nodes, at[i], value[i], slope[i]);
    for (int i = 0; i < 9; i++) frame[i / 3][i % 3] = 0;
    for (int i = 0; i < aledg_power(nodes->size, mesh->dimension - 1); i++) {
        const int a = i % nodes->size, b = i / nodes->size;
        double point[3];
        aledg_mesh_face_node(mesh, face->cell, face->face, i, point);
        for (int axis = 0; axis < 3; axis++) {
            frame[0][axis] += value[0][a] * value[1][b] * point[axis];
            frame[1][axis] += slope[0][a] * value[1][b] * point[axis];
            frame[2][axis] += value[0][a] * slope[1][b] * point[axis];
        }
    }
    if (mesh->dimension == 2) frame[2][2] = 1;
}

/* The distance from a point to a face, by Gauss-Newton steps that stay on the face. */
static double distance_to(const aledg_mesh *mesh, const aledg_rule *nodes,
                          const aledg_open_face *face, const double point[3])
{
    double at[2] = {0.5, 0.5}, frame[3][3], least = HUGE_VAL;
    for (int step = 0; step < 5; step++) {
        face_frame(mesh, nodes, face, at, frame);
        least = fmin(least, aledg_distance(point, frame[0]));
        for (int axis = 0; axis < 3; axis++) frame[0][axis] = point[axis] - frame[0][axis];
        const double e = aledg_scalar_product(frame[1], frame[1]),
                     f = aledg_scalar_product(frame[1], frame[2]);
        const double g = aledg_scalar_product(frame[2], frame[2]), determinant = e * g - f * f;
        const double p = aledg_scalar_product(frame[0], frame[1]),
                     q = aledg_scalar_product(frame[0], frame[2]);
        if (!(determinant > 0)) break;
        at[0] = fmax(0, fmin(1, at[0] + (g * p - f * q) / determinant));
        at[1] = fmax(0, fmin(1, at[1] + (e * q - f * p) / determinant));
    }
    return least;
}

static int boundary_of(const aledg_mesh *mesh, const aledg_open_face *face)
{
    return aledg_mesh_face(mesh, face->cell, face->face)->boundary;
}

/* Whether the middle of a face lies on the one at hand. */
static void try_face(void *context, const aledg_labelled_point *middle)
{
    const search *s = context;
    const aledg_mesh *mesh = s->surface->mesh;
    const aledg_open_face *large = s->large, *small = &s->surface->faces[middle->label];
    if (small->cell == large->cell) return;
    const int nameless =
        (boundary_of(mesh, large) == s->unnamed) + (boundary_of(mesh, small) == s->unnamed);
    /* Nodes that hang on a curved interface miss the large face by its sagitta. A gap as wide is
     * taken for one only between faces that were left out when the boundaries got their names. */
    const bool is_suspect =
        nameless == 2 && mesh->boundaries > 1 && small->size < 0.7 * large->size;
    const double reach = (is_suspect ? 0.1 : 1e-5) * small->size, none[3] = {0};
    if (distance_to(mesh, &s->nodes, large, middle->position) > reach) return;
    const aledg_contact contact = {.large = large,
                                   .small = small,
                                   .hangs = aledg_surface_orientation(mesh, small, large, none) < 0,
                                   .is_named = nameless == 0,
                                   .place = aledg_mesh_place(mesh->dimension, middle->position)};
    s->visit(s->context, &contact);
}

/* The box round a face's nodes, with room for its bulges and for a gap. */
static aledg_bounds surroundings(const aledg_mesh *mesh, const aledg_open_face *face)
{
    aledg_bounds box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    const double room = 0.15 * face->size;
    for (int i = 0; i < aledg_power(mesh->order + 1, mesh->dimension - 1); i++) {
        double point[3];
        aledg_mesh_face_node(mesh, face->cell, face->face, i, point);
        for (int axis = 0; axis < 3; axis++) {
            box.lower[axis] = fmin(box.lower[axis], point[axis] - room);
            box.upper[axis] = fmax(box.upper[axis], point[axis] + room);
        }
    }
    return box;
}

static int plant_middles(const search *s, aledg_point_tree *tree, aledg_pool *pool,
                         aledg_error *error)
{
    const aledg_surface *surface = s->surface;
    aledg_labelled_point *middles = aledg_pool_get(pool, surface->count, sizeof *middles);
    if (aledg_pool_check(pool, error)) return -1;
    for (size_t i = 0; i < surface->count; i++) {
        double frame[3][3];
        face_frame(surface->mesh, &s->nodes, &surface->faces[i], (const double[2]){0.5, 0.5},
                   frame);
        middles[i] = (aledg_labelled_point){{frame[0][0], frame[0][1], frame[0][2]}, (int64_t)i};
    }
    return aledg_point_tree_init(tree, middles, surface->count, pool, error);
}

int aledg_surface_visit_contacts(const aledg_surface *surface, int unnamed,
                                 aledg_contact_visitor *visit, void *context, aledg_error *error)
{
    search s = {surface, aledg_lobatto(surface->mesh->order + 1), unnamed, visit, context, NULL};
    aledg_pool pool = {0};
    aledg_point_tree tree;
    const int status = plant_middles(&s, &tree, &pool, error);
    for (size_t i = 0; i < surface->count && !status; i++) {
        s.large = &surface->faces[i];
        const aledg_bounds box = surroundings(surface->mesh, s.large);
        aledg_point_tree_visit(&tree, &box, try_face, &s);
    }
    aledg_pool_free(&pool);
    return status;
}

void aledg_contact_describe(const aledg_contact *contact, aledg_error *text)
{
    if (contact->hangs)
        aledg_error_set(text,
                        "hanging node: the face at %s lies on one of another size; cells must "
                        "meet in whole faces, so in Gmsh let the parts share their border, as "
                        "BooleanFragments does",
                        contact->place.text);
    else
        aledg_error_set(text,
                        "two cells touch at %s but share no nodes, so no fluid passes between "
                        "them; in Gmsh, merge them with 'Coherence Mesh;'%s",
                        contact->place.text,
                        contact->is_named
                            ? ", unless a thin wall is meant"
                            : ", or put both sides of a thin wall in a physical group");
}
