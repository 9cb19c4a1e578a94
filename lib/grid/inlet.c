#include "grid/inlet.h"

#include "grid/conditions.h"
#include "mesh/isometry.h"

#include <stdlib.h>

typedef struct {
    aledg_inlet *inlet;
    const aledg_mesh *mesh;
    const aledg_problem *problem;
    const int *condition_of_face;
    int condition;
    /* Forests of what belongs together. In both, the entry after the last stands for the walls. */
    int *same_node, *same_piece;
} joints;

/* An edge of a cell's face, between two of the cell's vertices. In 2D they are the same. */
typedef struct {
    aledg_global cell;
    int face, ends[2];
} edge;

static int compare_faces(const void *a, const void *b)
{
    const aledg_global left = *(const aledg_global *)a, right = *(const aledg_global *)b;
    return (left > right) - (left < right);
}

int aledg_inlet_find(const aledg_inlet *inlet, aledg_global face)
{
    const aledg_global *found =
        bsearch(&face, inlet->list, inlet->faces, sizeof face, compare_faces);
    return (int)(found - inlet->list);
}

static int root_of(int *parent, int item)
{
    while (parent[item] != item) item = parent[item] = parent[parent[item]];
    return item;
}

/* The larger root stays one, so that of the walls always does. */
static void unite(int *parent, int a, int b)
{
    a = root_of(parent, a);
    b = root_of(parent, b);
    parent[a < b ? a : b] = a < b ? b : a;
}

/* Which corner of a face a vertex is, with the face's first coordinate fastest. */
static int corner_of(int face, int vertex)
{
    const int axis = face / 2;
    return vertex % (1 << axis) + (vertex >> (axis + 1) << axis);
}

static int other_face_at(edge e)
{
    int axis = 0;
    while (axis == e.face / 2 || (e.ends[0] ^ e.ends[1]) >> axis & 1) axis++;
    return 2 * axis + (e.ends[0] >> axis & 1);
}

/* Turns round the edge, through the cells, to the next face on the boundary. */
static edge edge_beyond(const aledg_mesh *mesh, edge e)
{
    for (;;) {
        e.face = other_face_at(e);
        const aledg_face *across = aledg_mesh_face(mesh, e.cell, e.face);
        if (across->neighbour < 0) return e;
        for (int i = 0; i < 2; i++) {
            const int own = corner_of(e.face, e.ends[i]),
                      corner = aledg_face_point(across->orientation, 2, own % 2, own / 2);
            e.ends[i] = aledg_face_node(across->neighbour_face, 2, corner % 2, corner / 2);
        }
        e.cell = across->neighbour;
        e.face = (unsigned char)across->neighbour_face;
    }
}

/* The face's node that lies so many nodes from the edge's first end. */
static int node_along(edge e, int size, int step)
{
    const int from = corner_of(e.face, e.ends[0]), to = corner_of(e.face, e.ends[1]);
    return from % 2 * (size - 1) + (to % 2 - from % 2) * step +
           size * (from / 2 * (size - 1) + (to / 2 - from / 2) * step);
}

/* The outward unit normal at the middle of the edge. */
static void normal_at(const aledg_mesh *mesh, edge e, double normal[3])
{
    const aledg_rule nodes = aledg_lobatto(mesh->order + 1);
    double place[3], point[3], jacobian[3][3], inverse[3][3] = {0};
    for (int i = 0; i < 3; i++) place[i] = 0.5 * ((e.ends[0] >> i & 1) + (e.ends[1] >> i & 1));
    aledg_point_basis basis;
    aledg_point_basis_set(&basis, mesh->dimension, &nodes, place);
    aledg_mesh_map_point(mesh, e.cell, &basis, point, jacobian);
    aledg_invert_jacobian(mesh->dimension, jacobian, inverse);
    const double *across = inverse[e.face / 2];
    for (int i = 0; i < 3; i++)
        normal[i] = (e.face % 2 ? 1 : -1) * across[i] / aledg_length(across);
}

/* A boundary that exerts no shear leaves the profile free if it runs along the stream. If it is
 * flush with the inlet, that is the mouth of a duct, which has walls of its own. */
static bool holds(const joints *j, edge own, edge other, int condition)
{
    const double flush = 0.9; /* the cosine of about 25 degrees */
    if (aledg_gives_velocity(j->problem->conditions[condition].type)) return true;
    double normals[2][3];
    normal_at(j->mesh, own, normals[0]);
    normal_at(j->mesh, other, normals[1]);
    return aledg_scalar_product(normals[0], normals[1]) > flush;
}

static void join_side(const joints *j, int face, edge own)
{
    const aledg_inlet *inlet = j->inlet;
    const edge other = edge_beyond(j->mesh, own);
    const aledg_global beyond = other.cell * 2 * j->mesh->dimension + other.face;
    const int condition = j->condition_of_face[beyond], walls = inlet->faces * inlet->nodes;
    const int next = condition == j->condition ? aledg_inlet_find(inlet, beyond) : -1;
    const bool is_held = next < 0 && holds(j, own, other, condition);
    if (next >= 0 || is_held) unite(j->same_piece, face, is_held ? inlet->faces : next);
    for (int step = 0; step < inlet->nodes / inlet->size; step++) {
        const int node = face * inlet->nodes + node_along(own, inlet->size, step);
        inlet->is_on_rim[node] |= next < 0;
        if (is_held) unite(j->same_node, node, walls);
        if (next >= 0)
            unite(j->same_node, node, next * inlet->nodes + node_along(other, inlet->size, step));
    }
}

static void join_face(const joints *j, int index)
{
    static const int corners[4][2] = {{0, 2}, {1, 3}, {0, 1}, {2, 3}};
    const int faces = 2 * j->mesh->dimension;
    edge own = {j->inlet->list[index] / faces, (int)(j->inlet->list[index] % faces), {0}};
    for (int side = 0; side < 2 * j->inlet->axes; side++) {
        for (int i = 0; i < 2; i++) {
            const int corner = j->inlet->axes == 1 ? side : corners[side][i];
            own.ends[i] = aledg_face_node(own.face, 2, corner % 2, corner / 2);
        }
        join_side(j, index, own);
    }
}

static void number_nodes(const joints *j)
{
    aledg_inlet *inlet = j->inlet;
    const int walls = inlet->faces * inlet->nodes;
    for (int node = 0; node <= walls; node++) j->same_node[node] = node;
    for (int face = 0; face <= inlet->faces; face++) j->same_piece[face] = face;
    for (int face = 0; face < inlet->faces; face++) join_face(j, face);
    for (int node = walls - 1; node >= 0; node--) {
        const int root = root_of(j->same_node, node);
        if (root == node)
            inlet->unknown[node] = inlet->unknowns++;
        else
            inlet->unknown[node] = root == walls ? -1 : inlet->unknown[root];
    }
    for (int face = inlet->faces - 1; face >= 0; face--)
        *(root_of(j->same_piece, face) == inlet->faces ? &inlet->held : &inlet->unheld) = face;
}

int aledg_inlet_init(aledg_inlet *inlet, const aledg_mesh *mesh, const aledg_problem *problem,
                     const int *condition_of_face, int condition, aledg_pool *pool,
                     aledg_error *error)
{
    const int axes = mesh->dimension - 1, size = problem->degree + 1;
    const aledg_global all = mesh->cells * 2 * mesh->dimension;
    *inlet = (aledg_inlet){axes, size, aledg_power(size, axes), .held = -1, .unheld = -1};
    for (aledg_global at = 0; at < all; at++) inlet->faces += condition_of_face[at] == condition;
    const size_t nodes = (size_t)inlet->faces * inlet->nodes;
    inlet->list = aledg_pool_get(pool, inlet->faces, sizeof *inlet->list);
    inlet->unknown = aledg_pool_get(pool, nodes, sizeof *inlet->unknown);
    inlet->is_on_rim = aledg_pool_get(pool, nodes, sizeof *inlet->is_on_rim);
    int *forests = aledg_pool_get(pool, nodes + inlet->faces + 2, sizeof *forests);
    if (aledg_pool_check(pool, error)) return -1;
    for (aledg_global at = 0, face = 0; at < all; at++)
        if (condition_of_face[at] == condition) inlet->list[face++] = at;
    number_nodes(&(joints){inlet, mesh, problem, condition_of_face, condition, forests,
                           forests + nodes + 1});
    return 0;
}
