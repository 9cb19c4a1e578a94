#include "mesh/gmsh_element.h"

static const struct {
    int dimension, corners, edges;
} shapes[GMSH_SHAPES] = {{0, 1, 0}, {1, 2, 1}, {2, 3, 3}, {2, 4, 4},
                         {3, 4, 6}, {3, 5, 8}, {3, 6, 9}, {3, 8, 12}};

enum { NUMBERS = 138 };

/* The numbers of a shape's elements of orders 3 to 9. */
#define ORDERS(shape, whole, a, b, c, d, e, f, g)                                                  \
    [a] = {shape, 3, whole}, [b] = {shape, 4, whole}, [c] = {shape, 5, whole},                     \
    [d] = {shape, 6, whole}, [e] = {shape, 7, whole}, [f] = {shape, 8, whole},                     \
    [g] = {shape, 9, whole}

/* By the numbers of the MSH format. Those that are left out have order 0. */
// clang-format off
static const struct {
    gmsh_shape shape;
    int order;
    bool is_complete;
} kinds[NUMBERS] = {
    [15] = {GMSH_POINT, 1, true},
    [1] = {GMSH_LINE, 1, true}, [8] = {GMSH_LINE, 2, true}, [66] = {GMSH_LINE, 10, true},
    ORDERS(GMSH_LINE, true, 26, 27, 28, 62, 63, 64, 65),
    [2] = {GMSH_TRIANGLE, 1, true}, [9] = {GMSH_TRIANGLE, 2, true},
    [46] = {GMSH_TRIANGLE, 10, true}, [56] = {GMSH_TRIANGLE, 10, false},
    ORDERS(GMSH_TRIANGLE, true, 21, 23, 25, 42, 43, 44, 45),
    ORDERS(GMSH_TRIANGLE, false, 20, 22, 24, 52, 53, 54, 55),
    [3] = {GMSH_QUADRILATERAL, 1, true},
    [10] = {GMSH_QUADRILATERAL, 2, true}, [16] = {GMSH_QUADRILATERAL, 2, false},
    [51] = {GMSH_QUADRILATERAL, 10, true}, [61] = {GMSH_QUADRILATERAL, 10, false},
    ORDERS(GMSH_QUADRILATERAL, true, 36, 37, 38, 47, 48, 49, 50),
    ORDERS(GMSH_QUADRILATERAL, false, 39, 40, 41, 57, 58, 59, 60),
    [4] = {GMSH_TETRAHEDRON, 1, true}, [11] = {GMSH_TETRAHEDRON, 2, true},
    [75] = {GMSH_TETRAHEDRON, 10, true}, [83] = {GMSH_TETRAHEDRON, 10, false},
    ORDERS(GMSH_TETRAHEDRON, true, 29, 30, 31, 71, 72, 73, 74),
    ORDERS(GMSH_TETRAHEDRON, false, 137, 32, 33, 79, 80, 81, 82),
    [7] = {GMSH_PYRAMID, 1, true}, [14] = {GMSH_PYRAMID, 2, true}, [19] = {GMSH_PYRAMID, 2, false},
    ORDERS(GMSH_PYRAMID, true, 118, 119, 120, 121, 122, 123, 124),
    ORDERS(GMSH_PYRAMID, false, 125, 126, 127, 128, 129, 130, 131),
    [6] = {GMSH_PRISM, 1, true}, [13] = {GMSH_PRISM, 2, true}, [18] = {GMSH_PRISM, 2, false},
    ORDERS(GMSH_PRISM, true, 90, 91, 106, 107, 108, 109, 110),
    ORDERS(GMSH_PRISM, false, 111, 112, 113, 114, 115, 116, 117),
    [5] = {GMSH_HEXAHEDRON, 1, true},
    [12] = {GMSH_HEXAHEDRON, 2, true}, [17] = {GMSH_HEXAHEDRON, 2, false},
    ORDERS(GMSH_HEXAHEDRON, true, 92, 93, 94, 95, 96, 97, 98),
    ORDERS(GMSH_HEXAHEDRON, false, 99, 100, 101, 102, 103, 104, 105)};
// clang-format on

static int complete_nodes(gmsh_shape shape, int n)
{
    const int triangle = n * (n + 1) / 2;
    const int nodes[GMSH_SHAPES] = {1,
                                    n,
                                    triangle,
                                    n * n,
                                    triangle * (n + 2) / 3,
                                    triangle * (2 * n + 1) / 3,
                                    triangle * n,
                                    n * n * n};
    return nodes[shape];
}

gmsh_type aledg_gmsh_type(int number)
{
    if (number < 0 || number >= NUMBERS || kinds[number].order == 0) return (gmsh_type){0};
    const gmsh_shape shape = kinds[number].shape;
    const int order = kinds[number].order, corners = shapes[shape].corners;
    const bool is_complete = kinds[number].is_complete;
    const int nodes = is_complete ? complete_nodes(shape, order + 1)
                                  : corners + shapes[shape].edges * (order - 1);
    return (gmsh_type){shape, shapes[shape].dimension, order, corners, nodes, is_complete};
}

int aledg_gmsh_number(gmsh_shape shape, int order)
{
    for (int i = 1; i < NUMBERS; i++)
        if (kinds[i].shape == shape && kinds[i].order == order && kinds[i].is_complete) return i;
    return 0;
}

/* Nodes come as corners, edges, faces and interior. The inside of a face or a cell is numbered as
 * an element of two orders less. These functions take the index of an element's first corner and
 * the steps along its axes, and return the end of the list. */

static int *list_edge(int *index, int from, int to, int order)
{
    for (int i = 1; i < order; i++) *index++ = from + (to - from) / order * i;
    return index;
}

static int *list_quadrilateral(int *index, int origin, int u, int v, int order)
{
    for (; order > 0; order -= 2, origin += u + v) {
        const int corner[4] = {origin, origin + order * u, origin + order * (u + v),
                               origin + order * v};
        for (int i = 0; i < 4; i++) *index++ = corner[i];
        for (int i = 0; i < 4; i++) index = list_edge(index, corner[i], corner[(i + 1) % 4], order);
    }
    if (order == 0) *index++ = origin;
    return index;
}

static int *list_hexahedron(int *index, int origin, int u, int v, int w, int order)
{
    static const int edges[12][2] = {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3},
                                     {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}};
    /* A face's first corner, and the ends of its two axes. */
    static const int faces[6][3] = {{0, 3, 1}, {0, 1, 4}, {0, 4, 3},
                                    {1, 2, 5}, {2, 3, 6}, {4, 5, 7}};
    const int step[8] = {0, u, u + v, v, w, u + w, u + v + w, v + w};
    for (; order > 0; order -= 2, origin += u + v + w) {
        const int *corner = index;
        for (int i = 0; i < 8; i++) *index++ = origin + order * step[i];
        for (int i = 0; i < 12; i++)
            index = list_edge(index, corner[edges[i][0]], corner[edges[i][1]], order);
        for (int i = 0; i < 6; i++) {
            const int s = step[faces[i][1]] - step[faces[i][0]];
            const int t = step[faces[i][2]] - step[faces[i][0]];
            index = list_quadrilateral(index, corner[faces[i][0]] + s + t, s, t, order - 2);
        }
    }
    if (order == 0) *index++ = origin;
    return index;
}

void aledg_gmsh_lattice(int dimension, int order, int *index)
{
    const int size = order + 1;
    if (dimension == 2)
        list_quadrilateral(index, 0, 1, size, order);
    else
        list_hexahedron(index, 0, 1, size, size * size, order);
}
