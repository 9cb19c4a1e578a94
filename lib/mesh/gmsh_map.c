#include "mesh/gmsh_map.h"

#include <string.h>

/* Each corner's vertex in each simplex of the product, as the place of its coordinate. */
static const char *const corners[GMSH_SHAPES][8] = {
    [GMSH_LINE] = {"0", "1"},
    [GMSH_TRIANGLE] = {"0", "1", "2"},
    [GMSH_QUADRILATERAL] = {"02", "12", "13", "03"},
    [GMSH_TETRAHEDRON] = {"0", "1", "2", "3"},
    [GMSH_PRISM] = {"03", "13", "23", "04", "14", "24"},
    [GMSH_HEXAHEDRON] = {"024", "124", "134", "034", "025", "125", "135", "035"}};

/* Nodes come as corners, edges, faces and interior, and the inside of a face or a cell is numbered
 * as a smaller element. The functions that list them take the first corner and the steps along the
 * edges from there, and return the end of the list. */
typedef struct {
    gmsh_index origin, step[3];
} frame;

static gmsh_index moved(gmsh_index from, int times, gmsh_index step)
{
    for (int i = 0; i < GMSH_COORDINATES; i++) from.at[i] += times * step.at[i];
    return from;
}

static gmsh_index step_between(gmsh_index from, gmsh_index to, int order)
{
    for (int i = 0; i < GMSH_COORDINATES; i++) to.at[i] = (to.at[i] - from.at[i]) / order;
    return to;
}

static frame inside_of(frame outer, int axes)
{
    for (int axis = 0; axis < axes; axis++) outer.origin = moved(outer.origin, 1, outer.step[axis]);
    return outer;
}

static frame face_frame(const gmsh_index *corner, const int face[3], int order)
{
    const gmsh_index first = corner[face[0]];
    return inside_of((frame){first,
                             {step_between(first, corner[face[1]], order),
                              step_between(first, corner[face[2]], order)}},
                     2);
}

static gmsh_index *list_edges(gmsh_index *node, const gmsh_index *corner, const char *ends,
                              int order)
{
    for (; *ends; ends += 2) {
        const gmsh_index from = corner[ends[0] - '0'],
                         step = step_between(from, corner[ends[1] - '0'], order);
        for (int i = 1; i < order; i++) *node++ = moved(from, i, step);
    }
    return node;
}

static gmsh_index *list_simplex_corners(gmsh_index *node, frame at, int axes, int order)
{
    *node++ = at.origin;
    for (int axis = 0; axis < axes; axis++) *node++ = moved(at.origin, order, at.step[axis]);
    return node;
}

static gmsh_index *list_triangle(gmsh_index *node, frame at, int order)
{
    for (; order > 0; order -= 3, at = inside_of(at, 2))
        node = list_edges(list_simplex_corners(node, at, 2, order), node, "011220", order);
    if (order == 0) *node++ = at.origin;
    return node;
}

static gmsh_index *list_box(gmsh_index *node, frame at, int axes, int order)
{
    int lattice[GMSH_MAX_NODES] = {0};
    if (order > 0) aledg_gmsh_lattice(axes, order, lattice);
    const int size = order + 1;
    for (int i = 0; i < size * size * (axes == 3 ? size : 1); i++, node++) {
        *node = at.origin;
        for (int axis = 0, rest = lattice[i]; axis < axes; axis++, rest /= size)
            *node = moved(*node, rest % size, at.step[axis]);
    }
    return node;
}

static void list_tetrahedron(gmsh_index *node, frame at, int order)
{
    static const int faces[4][3] = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}};
    for (; order > 0; order -= 4, at = inside_of(at, 3)) {
        const gmsh_index *corner = node;
        node = list_edges(list_simplex_corners(node, at, 3, order), corner, "011220303231", order);
        for (int i = 0; i < 4; i++)
            node = list_triangle(node, face_frame(corner, faces[i], order), order - 3);
    }
    if (order == 0) *node = at.origin;
}

static void list_prism(gmsh_index *node, frame at, int order)
{
    static const int faces[5][3] = {{0, 2, 1}, {3, 4, 5}, {0, 1, 3}, {0, 3, 2}, {1, 2, 4}};
    const gmsh_index *corner = node;
    frame top = at;
    top.origin = moved(at.origin, order, at.step[2]);
    node = list_simplex_corners(list_simplex_corners(node, at, 2, order), top, 2, order);
    node = list_edges(node, corner, "010203121425343545", order);
    for (int i = 0; i < 5 && order > 1; i++) {
        const frame face = face_frame(corner, faces[i], order);
        node = i < 2 ? list_triangle(node, face, order - 3) : list_box(node, face, 2, order - 2);
    }
    gmsh_index base[GMSH_MAX_ORDER * GMSH_MAX_ORDER];
    const gmsh_index *end = list_triangle(base, inside_of(at, 3), order - 3);
    for (const gmsh_index *foot = base; foot < end; foot++)
        for (int i = 0; i < order - 1; i++)
            *node++ = moved(*foot, i < 2 ? i * (order - 2) : i - 1, at.step[2]);
}

void aledg_gmsh_map_init(gmsh_map *map, gmsh_type type)
{
    *map = (gmsh_map){.type = type};
    for (int c = 0; c < type.corners; c++)
        for (const char *place = corners[type.shape][c]; *place; place++)
            map->corner[c].at[*place - '0'] = 1;
    frame at = {.origin = moved((gmsh_index){{0}}, type.order, map->corner[0])};
    for (int c = 1, axis = 0; c < type.corners; c++)
        if (aledg_gmsh_are_adjacent(map, 0, c))
            at.step[axis++] = step_between(map->corner[0], map->corner[c], 1);
    if (type.shape == GMSH_LINE)
        list_edges(list_simplex_corners(map->node, at, 1, type.order), map->node, "01", type.order);
    else if (type.shape == GMSH_TRIANGLE)
        list_triangle(map->node, at, type.order);
    else if (type.shape == GMSH_TETRAHEDRON)
        list_tetrahedron(map->node, at, type.order);
    else if (type.shape == GMSH_PRISM)
        list_prism(map->node, at, type.order);
    else
        list_box(map->node, at, type.dimension, type.order);
}

bool aledg_gmsh_are_adjacent(const gmsh_map *map, int a, int b)
{
    int differences = 0;
    for (int i = 0; i < GMSH_COORDINATES; i++)
        differences += map->corner[a].at[i] != map->corner[b].at[i];
    return differences == 2;
}

double aledg_gmsh_corner_weight(const gmsh_map *map, int corner,
                                const double point[GMSH_COORDINATES])
{
    double weight = 1;
    for (int i = 0; i < GMSH_COORDINATES; i++)
        if (map->corner[corner].at[i]) weight *= point[i];
    return weight;
}

/* Silvester's form of the Lagrange polynomials on equally spaced nodes. */
static double lagrange_weight(gmsh_index node, int order, const double point[GMSH_COORDINATES])
{
    double weight = 1;
    for (int i = 0; i < GMSH_COORDINATES; i++)
        for (int m = 0; m < node.at[i]; m++) weight *= (order * point[i] - m) / (m + 1);
    return weight;
}

static bool touches(gmsh_index corner, gmsh_index node)
{
    for (int i = 0; i < GMSH_COORDINATES; i++)
        if (corner.at[i] && !node.at[i]) return false;
    return true;
}

/* A node of an edge adds its departure from the chord, which fades towards all other edges. */
static void add_edge_node(const gmsh_map *map, int index, const double point[GMSH_COORDINATES],
                          double *weights)
{
    const gmsh_index node = map->node[index];
    const int order = map->type.order;
    int ends[2] = {0}, place[2] = {0};
    for (int c = 0, found = 0; c < map->type.corners && found < 2; c++)
        if (touches(map->corner[c], node)) ends[found++] = c;
    double weight = 1;
    for (int i = 0; i < GMSH_COORDINATES; i++) {
        if (node.at[i]) weight *= point[i] * order / node.at[i];
        if (node.at[i] && node.at[i] < order) place[map->corner[ends[1]].at[i]] = i;
    }
    const int step = node.at[place[1]];
    const double along = order * (1 + point[place[1]] - point[place[0]]) / 2;
    for (int other = 1; other < order; other++)
        if (other != step) weight *= (along - other) / (step - other);
    weights[index] += weight;
    weights[ends[0]] -= weight * (order - step) / order;
    weights[ends[1]] -= weight * step / order;
}

void aledg_gmsh_weights(const gmsh_map *map, const double point[GMSH_COORDINATES], double *weights)
{
    const gmsh_type type = map->type;
    if (type.is_complete) {
        for (int i = 0; i < type.nodes; i++)
            weights[i] = lagrange_weight(map->node[i], type.order, point);
        return;
    }
    memset(weights, 0, type.nodes * sizeof *weights);
    for (int c = 0; c < type.corners; c++) weights[c] = aledg_gmsh_corner_weight(map, c, point);
    for (int i = type.corners; i < type.nodes; i++) add_edge_node(map, i, point, weights);
}
