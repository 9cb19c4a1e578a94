#include "mesh/periods.h"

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
    if (!aledg_pair_opposes(aledg_mesh_pair(mesh, cell, number)))
        return "has both its cells on one side: the mesh is tangled";
    return NULL;
}

static int blame_face(const aledg_mesh *mesh, aledg_global cell, int face, const char *fault,
                      aledg_error *error)
{
    double centre[3];
    aledg_mesh_face_centre(mesh, cell, face, centre);
    return aledg_fail(error, "face %d of cell %" PRId64 ", at %s, %s", face, cell,
                      aledg_mesh_place(mesh->dimension, centre).text, fault);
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
        if (fault) return blame_face(mesh, cell, face, fault, error);
    }
    return 0;
}

/* The first pair that is no screw about the axis, or without one no translation; or -1. */
static aledg_global find_misfit(const aledg_mesh *mesh, const aledg_axis *axis)
{
    const int faces = 2 * mesh->dimension;
    for (aledg_global at = 0; at < mesh->cells * faces; at++) {
        const aledg_face_pair pair = aledg_mesh_pair(mesh, at / faces, (int)(at % faces));
        if (pair.other.neighbour < pair.cell) continue;
        if (!(axis ? aledg_pair_is_screwed(pair, axis) : aledg_pair_is_translated(pair))) return at;
    }
    return -1;
}

static int check_pairs(const aledg_mesh *mesh, aledg_error *error)
{
    aledg_axis axis;
    aledg_global at = find_misfit(mesh, NULL);
    if (at >= 0 && aledg_mesh_find_axis(mesh, &axis)) at = find_misfit(mesh, &axis);
    if (at < 0) return 0;
    const int faces = 2 * mesh->dimension;
    const aledg_face_pair pair = aledg_mesh_pair(mesh, at / faces, (int)(at % faces));
    return blame_face(mesh, pair.cell, pair.face,
                      aledg_pair_is_congruent(pair)
                          ? "differs from its neighbour by a motion that does not suit the other "
                            "pairs: all rotations must have one axis, and any translation beside "
                            "them must be along it"
                          : "differs from its neighbour by more than a translation or a rotation",
                      error);
}

int aledg_mesh_validate(const aledg_mesh *mesh, aledg_error *error)
{
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        if (check_cell(mesh, cell, error)) return -1;
    return check_pairs(mesh, error) ? -1 : check_names(mesh, error);
}
