/* A cell is sampled on an even lattice, fine enough that its boxes look flat. These are split into
 * simplices, on which position and field are taken as linear. */
#include "post/section.h"

#include "mesh/locate.h"

#include <math.h>

enum { LEAST_OUTLINED = 9 }; /* pixels of a cell's bounds, which are half as large again as it */

void aledg_section_prepare(aledg_section *section, int degree, aledg_pool *pool)
{
    static const int sizes[ALEDG_SECTION_LEVELS] = {3, 5, 9, 17, ALEDG_MAX_POINTS};
    const aledg_element element = aledg_element_of(section->mesh->dimension, degree);
    for (int level = 0; level < ALEDG_SECTION_LEVELS; level++) {
        const aledg_rule rule = aledg_uniform(sizes[level]);
        section->lattice[level] = aledg_lattice_of(&element, &rule, pool);
    }
    const size_t most = section->lattice[ALEDG_SECTION_LEVELS - 1].count;
    section->vertex = aledg_pool_get(pool, most, sizeof *section->vertex);
    section->height = aledg_pool_get(pool, most, sizeof *section->height);
    section->values = aledg_pool_get(pool, most, (1 + ALEDG_SLOTS) * sizeof *section->values);
}

/* How many pixels the cell's bounds span; 0 for a cell that is out of view. */
static double size_in_view(const aledg_section *section, const aledg_cell_fields *cell)
{
    const aledg_element *element = &section->lattice[0].element;
    const aledg_canvas *canvas = section->canvas;
    const aledg_plane *plane = &section->plane;
    const aledg_bounds box =
        aledg_cell_bounds(element->dimension, element->nodes.size, cell->position);
    if (element->dimension == 3 &&
        !(box.lower[plane->normal] <= plane->level && plane->level <= box.upper[plane->normal]))
        return 0;
    double size = 0;
    for (int side = 0; side < 2; side++) {
        const int axis = aledg_plane_axis(plane, side);
        if (!(box.upper[axis] >= canvas->lower[side] && box.lower[axis] <= canvas->upper[side]))
            return 0;
        size = fmax(size, box.upper[axis] - box.lower[axis]);
    }
    return size * canvas->width / (canvas->upper[0] - canvas->lower[0]);
}

static aledg_lattice *choose_lattice(aledg_section *section, double pixels)
{
    const double boxes = pixels / (section->mesh->dimension == 3 ? 16 : 6);
    int level = 0;
    while (level + 1 < ALEDG_SECTION_LEVELS && section->lattice[level].rule.size < boxes) level++;
    return &section->lattice[level];
}

/* Where the plane cuts the edges of a simplex: at 0, 2, 3 or 4 points. Of four, the first and the
 * last are opposite corners. */
static int cut_simplex(const aledg_section *section, const int *corner, int corners,
                       aledg_vertex cut[4])
{
    int count = 0;
    for (int i = 0; i < corners; i++)
        for (int j = 0; j < corners && section->height[corner[i]] < 0; j++) {
            const double below = section->height[corner[i]], above = section->height[corner[j]];
            if (!(above >= 0)) continue;
            const aledg_vertex a = section->vertex[corner[i]], b = section->vertex[corner[j]];
            const double s = below / (below - above);
            cut[count++] = (aledg_vertex){a.x + s * (b.x - a.x), a.y + s * (b.y - a.y),
                                          a.value + s * (b.value - a.value)};
        }
    return count;
}

/* Six tetrahedra share the box's diagonal, one for each order of the axes. */
static void paint_cut_box(const aledg_section *section, aledg_canvas *canvas, int size, int origin)
{
    const int stride[3] = {1, size, size * size};
    for (int first = 0; first < 3; first++)
        for (int turn = 1; turn < 3; turn++) {
            const int corner[4] = {origin, origin + stride[first],
                                   origin + stride[first] + stride[(first + turn) % 3],
                                   origin + stride[0] + stride[1] + stride[2]};
            aledg_vertex cut[4];
            const int count = cut_simplex(section, corner, 4, cut);
            for (int i = 0; i + 2 < count; i++)
                aledg_canvas_triangle(canvas, cut[i], cut[i + 1], cut[i + 2]);
        }
}

static void paint_field(const aledg_section *section, aledg_canvas *canvas, int size)
{
    const bool is_flat = section->mesh->dimension == 2;
    for (int k = 0; k < (is_flat ? 1 : size - 1); k++)
        for (int j = 0; j + 1 < size; j++)
            for (int i = 0; i + 1 < size; i++) {
                const int origin = i + size * (j + size * k);
                const aledg_vertex *v = section->vertex + origin;
                if (is_flat) {
                    aledg_canvas_triangle(canvas, v[0], v[1], v[size + 1]);
                    aledg_canvas_triangle(canvas, v[0], v[size], v[size + 1]);
                } else {
                    paint_cut_box(section, canvas, size, origin);
                }
            }
}

static void outline_cut_face(const aledg_section *section, int size, int face, int boundary)
{
    for (int j = 0; j + 1 < size; j++)
        for (int i = 0; i + 1 < size; i++)
            for (int half = 0; half < 2; half++) {
                const int corner[3] = {aledg_face_node(face, size, i, j),
                                       aledg_face_node(face, size, i + half, j + 1 - half),
                                       aledg_face_node(face, size, i + 1, j + 1)};
                aledg_vertex cut[4];
                if (cut_simplex(section, corner, 3, cut) == 2)
                    aledg_canvas_segment(section->canvas, cut[0], cut[1], boundary);
            }
}

/* Of two cells that touch, the first draws their face. Periodic partners lie apart. */
static bool is_drawn_by_neighbour(const aledg_mesh *mesh, aledg_global cell, int face)
{
    const aledg_face *pair = &mesh->faces[cell * 2 * mesh->dimension + face];
    if (pair->neighbour < 0 || pair->neighbour >= cell) return false;
    double centre[3], here[3], there[3];
    aledg_mesh_cell_centre(mesh, cell, centre);
    aledg_mesh_face_centre(mesh, cell, face, here);
    aledg_mesh_face_centre(mesh, pair->neighbour, pair->neighbour_face, there);
    return aledg_distance(here, there) < 0.1 * aledg_distance(here, centre);
}

static void outline_cell(const aledg_section *section, int size, aledg_global cell,
                         bool inner_edges)
{
    const int faces = 2 * section->mesh->dimension;
    for (int face = 0; face < faces; face++) {
        const int boundary = section->mesh->faces[cell * faces + face].boundary;
        if (boundary < 0 && (!inner_edges || is_drawn_by_neighbour(section->mesh, cell, face)))
            continue;
        if (faces == 6) outline_cut_face(section, size, face, boundary);
        for (int i = 0; faces == 4 && i + 1 < size; i++)
            aledg_canvas_segment(section->canvas,
                                 section->vertex[aledg_face_node(face, size, i, 0)],
                                 section->vertex[aledg_face_node(face, size, i + 1, 0)], boundary);
    }
}

static void paint_values(const aledg_section *section, aledg_lattice *lattice,
                         const aledg_cell_fields *cell)
{
    aledg_quantity_values(section->field, lattice, cell, section->values,
                          section->values + lattice->count);
    for (int q = 0; q < lattice->count; q++) section->vertex[q].value = section->values[q];
    paint_field(section, section->canvas, lattice->rule.size);
    for (int side = 0; section->velocity && side < 2; side++) {
        const int axis = aledg_plane_axis(&section->plane, side);
        for (int q = 0; q < lattice->count; q++)
            section->vertex[q].value = lattice->sample[q].velocity[axis];
        paint_field(section, &section->velocity[side], lattice->rule.size);
    }
}

int aledg_section_paint(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    aledg_section *section = context;
    const double pixels = size_in_view(section, cell);
    if (pixels == 0) return 0;
    aledg_lattice *lattice = choose_lattice(section, section->velocity ? 2 * pixels : pixels);
    const aledg_quantity *field = section->field;
    aledg_lattice_fill(lattice, cell,
                       field && field->is_derived ? ALEDG_WITH_GRADIENT : ALEDG_VALUES);
    for (int q = 0; q < lattice->count; q++) {
        const double *x = lattice->sample[q].position;
        section->vertex[q] = (aledg_vertex){x[aledg_plane_axis(&section->plane, 0)],
                                            x[aledg_plane_axis(&section->plane, 1)], 0};
        section->height[q] = x[section->plane.normal] - section->plane.level;
    }
    if (field) paint_values(section, lattice, cell);
    const bool edges_hide_field = field && pixels < LEAST_OUTLINED;
    outline_cell(section, lattice->rule.size, cell->index, !edges_hide_field);
    return section->canvas->failed ? aledg_fail(error, "out of memory for the cells' edges") : 0;
}
