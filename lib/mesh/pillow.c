/* A new cell has the axes of its parent, so the face that it takes over keeps its number and its
 * orientation. Corners are numbered as nodes of order 1: bit a is the coordinate along axis a. */
#include "mesh/pillow.h"

typedef struct {
    aledg_mesh *mesh;
    const aledg_patch *patch;
    aledg_global *cover; /* [cell of the set][face]: the new cell on it; 0 within the set */
} pillow;

/* An edge of a cell, where two faces meet, with a direction. In 2D its ends are one corner. */
typedef struct {
    aledg_global cell;
    int face, side, start;
} hinge;

static aledg_global cover_of(const pillow *p, aledg_global cell, int face)
{
    return p->cover[6 * (p->patch->slot[cell] - 1) + face];
}

static int on_face(int corner, int face)
{
    return (corner & ~(1 << face / 2)) | face % 2 << face / 2;
}

static int corner_across(const aledg_face *face, int number, int corner)
{
    const int axis = number / 2;
    const int there = aledg_face_point(face->orientation, 2, corner >> (axis == 0) & 1,
                                       corner >> (axis == 2 ? 1 : 2) & 1);
    return aledg_face_node(face->neighbour_face, 2, there % 2, there / 2);
}

/* The same edge in the cell across `side`. There, `face` is the one that was crossed. */
static hinge cross(const aledg_mesh *mesh, hinge at)
{
    const aledg_face *face = aledg_mesh_face(mesh, at.cell, at.side);
    const int start = corner_across(face, at.side, at.start);
    const int away = corner_across(face, at.side, at.start ^ 1 << at.face / 2);
    const int axis = (start ^ away) / 2;
    return (hinge){face->neighbour, face->neighbour_face, 2 * axis + (start >> axis & 1), start};
}

/* Names the corners of a new cell's side by the end of the edge, and by whether they are outer. */
static void label_side(int dimension, hinge at, int64_t labels[4])
{
    for (int i = 0; i < (dimension == 2 ? 2 : 4); i++) {
        const int corner = aledg_face_node(at.side, 2, i % 2, i / 2),
                  outer = on_face(corner, at.face);
        labels[i] = 2 * (outer == at.start) + (outer == corner);
    }
}

/* Turning round the edge within the set leads to the next face of its surface. */
static void join_side(const pillow *p, hinge own)
{
    hinge at = own;
    while (!cover_of(p, at.cell, at.side)) at = cross(p->mesh, at);
    const hinge other = {at.cell, at.side, at.face, at.start};
    int64_t labels[2][4] = {{0}};
    label_side(p->mesh->dimension, own, labels[0]);
    label_side(p->mesh->dimension, other, labels[1]);
    aledg_mesh_join(p->mesh, cover_of(p, own.cell, own.face), own.side,
                    cover_of(p, other.cell, other.face), other.side,
                    aledg_face_orientation(p->mesh->dimension, labels[0], labels[1]));
}

static void add_cover(aledg_mesh *mesh, aledg_global parent, int number, aledg_global cell)
{
    const int n = mesh->order + 1, stride = aledg_power(n, number / 2);
    const double *old = aledg_mesh_cell_nodes(mesh, parent);
    for (int i = 0; i < mesh->dimension * aledg_mesh_cell_size(mesh); i++)
        aledg_mesh_cell_nodes(mesh, cell)[i] =
            old[i + (number % 2 * mesh->order - i / stride % n) * stride];
    aledg_mesh_inherit(mesh, cell, mesh, parent);
    const aledg_face outer = *aledg_mesh_face(mesh, cell, number) =
        *aledg_mesh_face(mesh, parent, number);
    if (outer.neighbour >= 0)
        aledg_mesh_face(mesh, outer.neighbour, outer.neighbour_face)->neighbour = cell;
    aledg_mesh_join(mesh, parent, number, cell, number ^ 1, 0);
}

static void cover_face(const pillow *p, aledg_global parent, int face)
{
    add_cover(p->mesh, parent, face, cover_of(p, parent, face));
    for (int side = 0; side < 2 * p->mesh->dimension; side++)
        if (side / 2 != face / 2)
            join_side(p, (hinge){parent, face, side, on_face(on_face(0, side), face)});
}

int aledg_mesh_pillow(aledg_mesh *mesh, const aledg_patch *patch, int count, aledg_error *error)
{
    aledg_pool pool = {0};
    const pillow p = {mesh, patch, aledg_pool_get(&pool, count, 6 * sizeof *p.cover)};
    if (aledg_pool_check(&pool, error)) return -1;
    for (int i = 0; i < count; i++)
        for (int face = 0; face < 2 * mesh->dimension; face++) {
            if (!aledg_face_is_held(mesh, patch->cells[i], face)) {
                const int slot =
                    patch->slot[aledg_mesh_face(mesh, patch->cells[i], face)->neighbour];
                if (slot >= 1 && slot <= count) continue;
            }
            p.cover[6 * i + face] = mesh->cells++;
        }
    for (int i = 0; i < 6 * count; i++)
        if (p.cover[i]) cover_face(&p, patch->cells[i / 6], i % 6);
    aledg_pool_free(&pool);
    return 0;
}
