#include "mesh/patch.h"

#include <string.h>

int aledg_patch_init(aledg_patch *patch, const aledg_mesh *mesh, aledg_global cells, int room,
                     aledg_pool *pool, aledg_error *error)
{
    *patch = (aledg_patch){.mesh = mesh, .room = room};
    patch->slot = aledg_pool_get(pool, cells, sizeof *patch->slot);
    patch->cells = aledg_pool_get(pool, room, sizeof *patch->cells);
    patch->distance = aledg_pool_get(pool, room, sizeof *patch->distance);
    patch->label = aledg_pool_get(pool, room, aledg_mesh_cell_size(mesh) * sizeof *patch->label);
    return aledg_pool_check(pool, error);
}

static void add_cell(aledg_patch *patch, aledg_global cell, int distance)
{
    if (patch->slot[cell]) return;
    patch->distance[patch->count] = distance;
    patch->cells[patch->count] = cell;
    patch->slot[cell] = ++patch->count;
}

/* A part of the room is kept for the cells round the core. */
static void grow_core(aledg_patch *patch, const bool *is_marked, int rings)
{
    const aledg_mesh *mesh = patch->mesh;
    const int most = patch->room >= mesh->cells ? patch->room : patch->room / 3;
    for (int i = 0; i < patch->count; i++)
        for (int face = 0; face < 2 * mesh->dimension && patch->count < most; face++) {
            if (aledg_face_is_held(mesh, patch->cells[i], face)) continue;
            const aledg_global other = aledg_mesh_face(mesh, patch->cells[i], face)->neighbour;
            const int distance = is_marked[other] ? 0 : patch->distance[i] + 1;
            if (distance <= rings) add_cell(patch, other, distance);
        }
}

static void try_to_free(aledg_patch *patch, aledg_global cell, int node)
{
    aledg_copies all = {1, {cell}, {node}};
    if (!aledg_find_copies(patch->mesh, patch->degree + 1, &all)) return;
    int needed = patch->count;
    for (int i = 0; i < all.count; i++) needed += !patch->slot[all.cell[i]];
    if (needed > patch->room) return;
    patch->free_nodes++;
    for (int i = 0; i < all.count; i++) {
        add_cell(patch, all.cell[i], 0);
        patch->label[(patch->slot[all.cell[i]] - 1) * patch->size + all.node[i]] =
            patch->free_nodes;
    }
}

static void clear(aledg_patch *patch)
{
    memset(patch->label, 0, (size_t)patch->count * patch->size * sizeof *patch->label);
    while (patch->count > 0) patch->slot[patch->cells[--patch->count]] = 0;
}

static void free_core(aledg_patch *patch, int degree)
{
    patch->core = patch->count;
    patch->degree = degree;
    patch->size = degree ? aledg_power(degree + 1, patch->mesh->dimension) : 0;
    patch->free_nodes = 0;
    for (int cell = 0; cell < patch->core; cell++)
        for (int node = 0; node < patch->size; node++)
            if (!patch->label[cell * patch->size + node])
                try_to_free(patch, patch->cells[cell], node);
}

void aledg_patch_grow(aledg_patch *patch, aledg_global seed, const bool *is_marked, int rings,
                      int degree)
{
    clear(patch);
    add_cell(patch, seed, 0);
    grow_core(patch, is_marked, rings);
    free_core(patch, degree);
}

void aledg_patch_take_all(aledg_patch *patch, int degree)
{
    clear(patch);
    for (aledg_global cell = 0; cell < patch->mesh->cells; cell++) add_cell(patch, cell, 0);
    free_core(patch, degree);
}

void aledg_patch_surround(aledg_patch *patch, int index, bool only_held)
{
    for (int corner = 0; corner < 1 << patch->mesh->dimension; corner++) {
        aledg_copies all = {1, {patch->cells[index]}, {corner}};
        if (aledg_find_copies(patch->mesh, 2, &all) && only_held) continue;
        for (int j = 0; j < all.count && patch->count < patch->room; j++)
            add_cell(patch, all.cell[j], 0);
    }
}
