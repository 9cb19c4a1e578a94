#include "mesh/excerpt.h"

#include "mesh/pillow.h"
#include "mesh/quality.h"
#include "mesh/relax.h"

#include <string.h>

/* a and b of shortfall.h, for displacements of degrees 1 and 2. They are high, since the cells of a
 * layer are small and limit the steps. */
static const double goals[] = {0.4, 0.3};

static void copy_cells(const aledg_patch *patch, aledg_mesh *excerpt)
{
    const aledg_mesh *mesh = patch->mesh;
    excerpt->cells = patch->count;
    for (int i = 0; i < patch->count; i++) {
        aledg_mesh_copy_nodes(excerpt, i, mesh, patch->cells[i]);
        aledg_mesh_inherit(excerpt, i, mesh, patch->cells[i]);
        for (int number = 0; number < 2 * mesh->dimension; number++) {
            aledg_face face = *aledg_mesh_face(mesh, patch->cells[i], number);
            if (aledg_face_is_held(mesh, patch->cells[i], number)) continue;
            face.neighbour = patch->slot[face.neighbour] - 1;
            *aledg_mesh_face(excerpt, i, number) = face;
        }
    }
}

/* Every cell of the layer aims at the same part of the mean volume of those within it. */
static int open_layer(aledg_mesh *excerpt, int count, aledg_pool *pool, aledg_error *error)
{
    const int given = (int)excerpt->cells, room = given + 2 * excerpt->dimension * count;
    double *volume = aledg_pool_get(pool, room, sizeof *volume), mean = 0;
    aledg_patch all;
    if (aledg_patch_init(&all, excerpt, room, room, pool, error)) return -1;
    aledg_patch_take_all(&all, 1);
    if (aledg_patch_volumes(&all, volume, error) || aledg_mesh_pillow(excerpt, &all, count, error))
        return -1;
    for (int i = 0; i < count; i++) mean += volume[i] / count;
    for (int i = given; i < room; i++) volume[i] = 0.5 * mean;
    for (int degree = 1; degree <= 2; degree++) {
        aledg_patch_take_all(&all, degree);
        if (aledg_patch_relax(&all, volume, goals[degree - 1], excerpt, error)) return -1;
    }
    return 0;
}

aledg_mesh *aledg_patch_with_layer(const aledg_patch *patch, int count, aledg_error *error)
{
    const int room = patch->count + 2 * patch->mesh->dimension * count;
    aledg_mesh *excerpt = aledg_mesh_create_like(patch->mesh, room, error);
    if (!excerpt) return NULL;
    copy_cells(patch, excerpt);
    aledg_pool pool = {0};
    const int status = open_layer(excerpt, count, &pool, error);
    aledg_pool_free(&pool);
    return aledg_mesh_unless_failed(excerpt, status);
}
