#include "mesh/mesh.h"

#include <inttypes.h>
#include <string.h>

static int check_names(const aledg_mesh *mesh, aledg_error *error)
{
    if (mesh->boundaries > ALEDG_MAX_BOUNDARIES)
        return aledg_fail(error, "%d boundaries are past the limit of %d", mesh->boundaries,
                          ALEDG_MAX_BOUNDARIES);
    for (int i = 0; i < mesh->boundaries; i++) {
        const char *name = mesh->boundary_names[i];
        if (!*name || strlen(name) > ALEDG_MAX_NAME)
            return aledg_fail(error, "the name of boundary %d must have 1 to %d bytes", i,
                              ALEDG_MAX_NAME);
        for (const char *c = name; *c; c++)
            if ((unsigned char)*c < ' ')
                return aledg_fail(error, "the name of boundary %d holds a control character", i);
        for (int j = 0; j < i; j++)
            if (strcmp(name, mesh->boundary_names[j]) == 0)
                return aledg_fail(error, "two boundaries are named '%s'", name);
    }
    return 0;
}

/* Whether a face's nodes are one translation away from its neighbour's, to 1e-6 of its size. */
static bool fits_neighbour(const aledg_mesh *mesh, aledg_global cell, int number)
{
    const aledg_face *face = aledg_mesh_face(mesh, cell, number);
    const int size = mesh->order + 1;
    const double origin[3] = {0};
    double start[3] = {0}, shift[3] = {0}, gap = 0, extent = 0, magnitude = 0;
    for (int i = 0; i < aledg_power(size, mesh->dimension - 1); i++) {
        double own[3], other[3];
        aledg_mesh_face_node(mesh, cell, number, i, own);
        aledg_mesh_face_node(mesh, face->neighbour, face->neighbour_face,
                             aledg_face_point(face->orientation, size, i % size, i / size), other);
        for (int axis = 0; axis < 3; axis++) other[axis] -= own[axis];
        if (i == 0) {
            memcpy(start, own, sizeof start);
            memcpy(shift, other, sizeof shift);
            magnitude = aledg_distance(start, origin) + aledg_distance(shift, origin);
        }
        gap = fmax(gap, aledg_distance(other, shift));
        extent = fmax(extent, aledg_distance(own, start));
    }
    return gap <= 1e-6 * extent + 1e-13 * magnitude;
}

static bool is_mutual(const aledg_mesh *mesh, aledg_global cell, int number)
{
    const aledg_face *face = aledg_mesh_face(mesh, cell, number);
    const aledg_face *back = aledg_mesh_face(mesh, face->neighbour, face->neighbour_face);
    if (back == face || back->neighbour != cell || back->neighbour_face != number) return false;
    for (int corner = 0; corner < 4; corner++) {
        const int there = aledg_face_point(face->orientation, 2, corner % 2, corner / 2);
        if (aledg_face_point(back->orientation, 2, there % 2, there / 2) != corner) return false;
    }
    return true;
}

/* Whether two paired faces have opposite outward normals. Against that of its own coordinates, a
 * face's outward normal changes sign with its side, with axis 1, and with each flip or swap. */
static bool faces_neighbour(int number, const aledg_face *face)
{
    const int other = (uint8_t)face->neighbour_face, turn = (uint8_t)face->orientation;
    const int changes =
        number + (number / 2 == 1) + other + (other / 2 == 1) + turn + turn / 2 + turn / 4;
    return changes % 2 == 1;
}

/* What is wrong with a face, or NULL. */
static const char *face_fault(const aledg_mesh *mesh, aledg_global cell, int number)
{
    const aledg_face *face = aledg_mesh_face(mesh, cell, number);
    const int orientations = mesh->dimension == 2 ? 2 : ALEDG_ORIENTATIONS;
    if (face->neighbour < -1 || face->neighbour >= mesh->cells || face->neighbour_face < 0 ||
        face->neighbour_face >= 2 * mesh->dimension)
        return "has a neighbour that does not exist";
    if (face->orientation < 0 || face->orientation >= orientations)
        return "has an orientation that does not exist";
    if (face->neighbour == -1)
        return face->boundary >= 0 && face->boundary < mesh->boundaries
                   ? NULL
                   : "has neither a neighbour nor a boundary";
    if (face->boundary != -1) return "has both a neighbour and a boundary";
    if (!is_mutual(mesh, cell, number)) return "is not its neighbour's neighbour";
    if (!faces_neighbour(number, face))
        return "has both its cells on one side: the mesh is tangled";
    if (face->neighbour < cell || fits_neighbour(mesh, cell, number)) return NULL;
    return "differs from its neighbour by more than a translation";
}

static int check_cell(const aledg_mesh *mesh, aledg_global cell, aledg_error *error)
{
    const double *nodes = aledg_mesh_cell_nodes(mesh, cell);
    const int values = mesh->dimension * aledg_mesh_cell_size(mesh);
    for (int i = 0; i < values; i++)
        if (!(fabs(nodes[i]) <= 1e30)) /* netCDF's fill value lies above */
            return aledg_fail(error, "cell %" PRId64 " has a coordinate of %g; the limit is 1e30",
                              cell, nodes[i]);
    if (mesh->parts && (mesh->part[cell] < 0 || mesh->part[cell] >= mesh->parts))
        return aledg_fail(error, "cell %" PRId64 " is in a part that does not exist", cell);
    for (int face = 0; face < 2 * mesh->dimension; face++) {
        const char *fault = face_fault(mesh, cell, face);
        if (!fault) continue;
        double centre[3];
        aledg_mesh_face_centre(mesh, cell, face, centre);
        return aledg_fail(error, "face %d of cell %" PRId64 ", at %s, %s", face, cell,
                          aledg_mesh_place(mesh->dimension, centre).text, fault);
    }
    return 0;
}

int aledg_mesh_validate(const aledg_mesh *mesh, aledg_error *error)
{
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        if (check_cell(mesh, cell, error)) return -1;
    return check_names(mesh, error);
}
