#include "mesh/gmsh_element.h"

#include "base/polynomial.h"

/* The numbers of the MSH format, by order from 1. */
static const struct {
    int dimension, corners, edges;
    int complete[GMSH_MAX_ORDER], incomplete[GMSH_MAX_ORDER];
} shapes[GMSH_SHAPES] = {
    {0, 1, 0, {15}, {0}},
    {1, 2, 1, {1, 8, 26, 27, 28, 62, 63, 64, 65, 66}, {0}},
    {2, 3, 3, {2, 9, 21, 23, 25, 42, 43, 44, 45, 46}, {0, 0, 20, 22, 24, 52, 53, 54, 55, 56}},
    {2, 4, 4, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}, {0, 16, 39, 40, 41, 57, 58, 59, 60, 61}},
    {3, 4, 6, {4, 11, 29, 30, 31, 71, 72, 73, 74, 75}, {0, 0, 137, 32, 33, 79, 80, 81, 82, 83}},
    {3,
     5,
     8,
     {7, 14, 118, 119, 120, 121, 122, 123, 124},
     {0, 19, 125, 126, 127, 128, 129, 130, 131}},
    {3, 6, 9, {6, 13, 90, 91, 106, 107, 108, 109, 110}, {0, 18, 111, 112, 113, 114, 115, 116, 117}},
    {3, 8, 12, {5, 12, 92, 93, 94, 95, 96, 97, 98}, {0, 17, 99, 100, 101, 102, 103, 104, 105}}};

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
    for (int order = 1; order <= GMSH_MAX_ORDER && number > 0; order++)
        for (gmsh_shape shape = GMSH_POINT; shape < GMSH_SHAPES; shape++) {
            gmsh_type type = {shape, shapes[shape].dimension,
                              order, shapes[shape].corners,
                              0,     shapes[shape].complete[order - 1] == number};
            if (type.is_complete) type.nodes = complete_nodes(shape, order + 1);
            if (shapes[shape].incomplete[order - 1] == number)
                type.nodes = type.corners + shapes[shape].edges * (order - 1);
            if (type.nodes > 0) return type;
        }
    return (gmsh_type){0};
}

int aledg_gmsh_number(gmsh_shape shape, int order)
{
    return shapes[shape].complete[order - 1];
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

/* Linear interpolation from the two ends of each axis in a set. */
static double blend(const double *values, int size, int point, unsigned axes, int stride)
{
    if (axes == 0) return values[point];
    if (axes % 2 == 0) return blend(values, size, point, axes / 2, stride * size);
    const int i = point / stride % size, start = point - i * stride;
    const double s = (double)i / (size - 1);
    return (1 - s) * blend(values, size, start, axes / 2, stride * size) +
           s * blend(values, size, start + (size - 1) * stride, axes / 2, stride * size);
}

void aledg_gmsh_complete(int dimension, int order, double *values)
{
    const int size = order + 1;
    const unsigned all = (1U << dimension) - 1;
    for (int point = 0; point < aledg_power(size, dimension); point++) {
        int inner_axes = 0;
        for (int axis = 0, rest = point; axis < dimension; axis++, rest /= size)
            inner_axes += rest % size % order != 0;
        if (inner_axes < 2) continue;
        /* The edges along each axis, less the corners that were counted too often. */
        double sum = (1 - dimension) * blend(values, size, point, all, 1);
        for (int axis = 0; axis < dimension; axis++)
            sum += blend(values, size, point, all ^ (1U << axis), 1);
        values[point] = sum;
    }
}
