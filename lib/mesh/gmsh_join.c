/* Joining a face to the one that lies a period away. */
#include "mesh/gmsh_periodic.h"

#include <string.h>

int32_t aledg_gmsh_face_node(const gmsh_import *job, const aledg_open_face *face, int index)
{
    const int size = job->mesh->order + 1;
    return job->lattice[face->cell * aledg_mesh_cell_size(job->mesh) +
                        aledg_face_node(face->face, size, index % size, index / size)];
}

aledg_face_pair aledg_gmsh_partner(const aledg_surface *surface, const aledg_open_face *face,
                                   const aledg_isometry *period, int boundary)
{
    const aledg_mesh *mesh = surface->mesh;
    const aledg_face_pair none = {mesh, face->cell, face->face, {.neighbour = -1}};
    int orientation = 0;
    const aledg_open_face *other = aledg_surface_image(surface, face, period, &orientation);
    if (!other ||
        (boundary >= 0 && aledg_mesh_face(mesh, other->cell, other->face)->boundary != boundary))
        return none;
    const aledg_face_pair pair = {
        mesh, face->cell, face->face, {other->cell, -1, (int8_t)other->face, (int8_t)orientation}};
    return aledg_pair_opposes(pair) ? pair : none;
}

/* Gmsh places copies only to a tolerance. The file's nodes are moved, not the cells', so that all
 * cells that share a node follow. */
static void snap(const gmsh_import *job, const aledg_open_face *copy, aledg_face across,
                 const aledg_isometry *period)
{
    gmsh_node *nodes = job->file.nodes.items;
    const aledg_open_face original = {.cell = across.neighbour,
                                      .face = (uint8_t)across.neighbour_face};
    const aledg_isometry back = aledg_inverse_isometry(period);
    const int size = job->mesh->order + 1;
    for (int i = 0; i < aledg_power(size, job->mesh->dimension - 1); i++) {
        const int32_t own = aledg_gmsh_face_node(job, copy, i);
        const int32_t other = aledg_gmsh_face_node(
            job, &original, aledg_face_point(across.orientation, size, i % size, i / size));
        if (own < 0 || other < 0) continue;
        double target[3];
        aledg_move_point(&back, nodes[other].position, target);
        if (aledg_distance(target, nodes[own].position) < 0.01 * copy->size)
            memcpy(nodes[own].position, target, sizeof target);
    }
}

bool aledg_gmsh_join(const gmsh_import *job, const aledg_surface *surface,
                     const aledg_open_face *face, const aledg_isometry *period, int boundary)
{
    const aledg_face across = aledg_gmsh_partner(surface, face, period, boundary).other;
    if (across.neighbour < 0) return false;
    aledg_mesh_join(job->mesh, face->cell, face->face, across.neighbour, across.neighbour_face,
                    across.orientation);
    snap(job, face, across, period);
    return true;
}
