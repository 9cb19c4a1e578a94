/* Random text is seldom a mesh, so here the data drives a small one: a few
 * unit boxes, cut into cells of one shape, with some nodes moved. While the boundary keeps its
 * place, an import that succeeds must have the boxes' volume. */
#ifndef ALEDG_TESTS_BOXES_H
#define ALEDG_TESTS_BOXES_H

#include "fuzz.h"

#include "mesh/gmsh_map.h"

enum { BOXES = 2, MOST_ORDER = 3, HEADER = 8 };

/* The cells of a box, by its corners: bit a is the coordinate along axis a. */
static const struct {
    gmsh_shape shape;
    int count, incomplete[MOST_ORDER];
    const char *cells[6];
} cuts[] = {{GMSH_TRIANGLE, 2, {2, 9, 20}, {"013", "032"}},
            {GMSH_QUADRILATERAL, 1, {3, 16, 39}, {"0132"}},
            {GMSH_TETRAHEDRON, 6, {4, 11, 137}, {"0137", "0157", "0237", "0267", "0457", "0467"}},
            {GMSH_PRISM, 2, {6, 18, 111}, {"013457", "032476"}},
            {GMSH_HEXAHEDRON, 1, {5, 17, 99}, {"01324576"}}};

typedef struct {
    const uint8_t *header; /* shape, order, flags, unused, and then a byte for each box */
    int dimension, order, size[3];
    bool keeps_boundary;
    aledg_buffer text;
} model;

/* Each move is a node and three bytes. */
static void add_nodes(model *m, const uint8_t *moves, size_t bytes)
{
    const int count = m->size[0] * m->size[1] * m->size[2];
    aledg_buffer_add(&m->text, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", count);
    for (int node = 0; node < count; node++) {
        const int at[3] = {node % m->size[0], node / m->size[0] % m->size[1],
                           node / m->size[0] / m->size[1]};
        double x[3] = {0};
        for (int axis = 0; axis < 3 && axis < m->dimension; axis++) {
            const bool is_free = !m->keeps_boundary || at[axis] % (m->size[axis] - 1) != 0;
            x[axis] = (double)at[axis] / m->order;
            for (size_t i = 0; is_free && i + 4 <= bytes; i += 4)
                if (moves[i] % count == node) x[axis] += (int8_t)moves[i + 1 + axis] / 128.0;
        }
        aledg_buffer_add(&m->text, "%d %.17g %.17g %.17g\n", node + 1, x[0], x[1], x[2]);
    }
    aledg_buffer_add(&m->text, "$EndNodes\n");
}

static void add_cell(model *m, int box, int number, const char *corners, int group)
{
    static gmsh_map map;
    const int stride[3] = {1, m->size[0], m->size[0] * m->size[1]};
    const int origin = box % BOXES + box / BOXES * stride[1];
    aledg_gmsh_map_init(&map, aledg_gmsh_type(number));
    aledg_buffer_add(&m->text, "1 %d 2 %d 1", number, group);
    for (int i = 0; i < map.type.nodes; i++) {
        double point[GMSH_COORDINATES], node = origin;
        for (int c = 0; c < GMSH_COORDINATES; c++) point[c] = (double)map.node[i].at[c] / m->order;
        for (int c = 0; c < map.type.corners; c++)
            for (int axis = 0; axis < 3; axis++)
                node += aledg_gmsh_corner_weight(&map, c, point) * (corners[c] >> axis & 1) *
                        stride[axis];
        aledg_buffer_add(&m->text, " %ld", lround(node * m->order) + 1);
    }
    aledg_buffer_add(&m->text, "\n");
}

/* A box's byte gives its group, whether it is complete, and whether it is left whole. Tetrahedra
 * cannot meet a whole box. */
static size_t cut_of(const model *m, int box)
{
    const size_t cut = m->header[0] % 5U;
    return m->header[4 + box] & 8U && cut != 2 ? (cut < 2 ? 1 : 4) : cut;
}

static void add_cells(model *m, int boxes)
{
    int count = 0;
    for (int box = 0; box < boxes; box++) count += cuts[cut_of(m, box)].count;
    aledg_buffer_add(&m->text, "$Elements\n%d\n", count);
    for (int box = 0; box < boxes; box++) {
        const size_t cut = cut_of(m, box);
        const int number = m->header[4 + box] & 4U ? cuts[cut].incomplete[m->order - 1]
                                                   : aledg_gmsh_number(cuts[cut].shape, m->order);
        for (int i = 0; i < cuts[cut].count; i++)
            add_cell(m, box, number, cuts[cut].cells[i], m->header[4 + box] % 4);
    }
    aledg_buffer_add(&m->text, "$EndElements\n");
}

/* Under the sanitizers, mending in 3D would take minutes for each input. */
static int import_boxes(const uint8_t *data, size_t size, bool mends)
{
    if (size < HEADER || size > HEADER + 64) return 0;
    model m = {data, data[0] % 5 < 2 ? 2 : 3, .keeps_boundary = data[2] % 2 == 0};
    m.order = 1 + data[1] % (m.dimension == 2 ? MOST_ORDER : 2);
    const int boxes = m.dimension == 2 ? BOXES * BOXES : BOXES;
    m.size[0] = BOXES * m.order + 1;
    m.size[1] = boxes / BOXES * m.order + 1;
    m.size[2] = m.dimension == 2 ? 1 : m.order + 1;
    add_nodes(&m, data + HEADER, size - HEADER);
    add_cells(&m, boxes);
    aledg_error error = {""};
    const aledg_gmsh_options options = {.keep_nodes = !mends || m.dimension == 3};
    aledg_quality quality;
    aledg_mesh *mesh = aledg_gmsh_parse(m.text.text, m.text.length, "input", &options, &error);
    free(m.text.text);
    if (size == HEADER && !mesh) abort();
    if (mesh && m.keeps_boundary &&
        (aledg_mesh_measure(mesh, &quality, NULL, &error) || fabs(quality.volume - boxes) > 1e-9))
        abort();
    require_sound(mesh, &error);
    return 0;
}

#endif
