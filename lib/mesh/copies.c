#include "mesh/copies.h"

#include "mesh/periods.h"

/* The gap is measured against the face, since a cell may be flat. */
bool aledg_face_is_held(const aledg_mesh *mesh, aledg_global cell, int face)
{
    const aledg_face *pair = aledg_mesh_face(mesh, cell, face);
    if (pair->neighbour < 0 ||
        (mesh->regions && mesh->region[pair->neighbour] != mesh->region[cell]))
        return true;
    const int n = mesh->order + 1, last = aledg_power(n, mesh->dimension - 1) - 1;
    double own[2][3], gap = 0, magnitude = 0;
    for (int i = 0; i < 4; i++) {
        const int first = i % 2 * mesh->order, second = i / 2 * (last / n);
        aledg_pair_nodes(aledg_mesh_pair(mesh, cell, face), first + n * second, own[0], own[1]);
        gap = fmax(gap, aledg_distance(own[0], own[1]));
        magnitude = fmax(magnitude, aledg_length(own[0]));
    }
    aledg_mesh_face_node(mesh, cell, face, 0, own[1]);
    return gap > 1e-5 * aledg_distance(own[0], own[1]) + 1e-13 * magnitude;
}

static bool add_copy(aledg_copies *all, aledg_global cell, int node)
{
    for (int i = 0; i < all->count; i++)
        if (all->cell[i] == cell && all->node[i] == node) return true;
    if (all->count == ALEDG_MOST_COPIES) return false;
    all->cell[all->count] = cell;
    all->node[all->count++] = node;
    return true;
}

bool aledg_find_copies(const aledg_mesh *mesh, int n, aledg_copies *all)
{
    bool is_free = true;
    for (int i = 0; i < all->count; i++) {
        const int at[3] = {all->node[i] % n, all->node[i] / n % n, all->node[i] / n / n};
        for (int axis = 0; axis < 3 && axis < mesh->dimension; axis++) {
            if (at[axis] != 0 && at[axis] != n - 1) continue;
            const int number = 2 * axis + (at[axis] > 0);
            const aledg_face *face = aledg_mesh_face(mesh, all->cell[i], number);
            const int there =
                aledg_face_point(face->orientation, n, at[axis == 0], at[axis == 2 ? 1 : 2]);
            is_free &= !aledg_face_is_held(mesh, all->cell[i], number) &&
                       add_copy(all, face->neighbour,
                                aledg_face_node(face->neighbour_face, n, there % n, there / n));
        }
    }
    return is_free;
}
