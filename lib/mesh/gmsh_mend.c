/* What an import does about tangled cells. */
#include "mesh/gmsh_file.h"
#include "mesh/mend.h"
#include "mesh/periods.h"
#include "mesh/quality.h"

#include <inttypes.h>

int aledg_gmsh_blame_tangles(const gmsh_import *job, aledg_error *error)
{
    aledg_error tangles;
    if (aledg_mesh_check_cells(job->mesh, &tangles)) *error = tangles;
    return -1;
}

/* Lists a piece from its first cell, and marks the cells that differ from that. Returns its size.
 */
static int32_t walk_piece(const aledg_mesh *mesh, bool *differs, int32_t *queue, bool *is_seen)
{
    int32_t count = 1;
    is_seen[queue[0]] = true;
    for (int32_t i = 0; i < count; i++)
        for (int number = 0; number < 2 * mesh->dimension; number++) {
            const aledg_face *face = aledg_mesh_face(mesh, queue[i], number);
            if (face->neighbour < 0 || is_seen[face->neighbour]) continue;
            differs[face->neighbour] =
                differs[queue[i]] == aledg_pair_opposes(aledg_mesh_pair(mesh, queue[i], number));
            is_seen[face->neighbour] = true;
            queue[count++] = (int32_t)face->neighbour;
        }
    return count;
}

bool aledg_gmsh_find_inverted(const aledg_mesh *mesh, bool *is_inverted, int32_t *queue,
                              bool *is_seen)
{
    bool any = false;
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        if (is_seen[cell]) continue;
        queue[0] = cell;
        const int32_t count = walk_piece(mesh, is_inverted, queue, is_seen);
        int32_t marked = 0;
        for (int32_t i = 0; i < count; i++) marked += is_inverted[queue[i]];
        for (int32_t i = 0; 2 * marked > count && i < count; i++) is_inverted[queue[i]] ^= true;
        any |= marked > 0;
    }
    return any;
}

static void report(const gmsh_import *job, const aledg_mending *result)
{
    char how[64] = "moving inner nodes";
    if (result->added > 0)
        (void)snprintf(how, sizeof how, "adding %" PRId64 " cells", result->added);
    aledg_error text;
    aledg_error_set(
        &text, "%s: mended %" PRId64 " %s tangled or nearly so, by %s; the worst was at %s",
        job->name, result->mended, result->mended == 1 ? "cell that was" : "cells that were", how,
        aledg_mesh_cell_place(job->mesh, result->worst).text);
    if (job->options->note) job->options->note(text.message);
}

int aledg_gmsh_mend(gmsh_import *job, aledg_error *error)
{
    if (aledg_mesh_validate(job->mesh, error)) return aledg_gmsh_blame_tangles(job, error);
    if (!aledg_gmsh_mends(job)) return aledg_mesh_check_cells(job->mesh, error);
    aledg_mending result;
    aledg_error tangles;
    if (aledg_mesh_mend(job->mesh, &result, error)) return -1;
    if (result.found > 0 && aledg_mesh_check_cells(job->mesh, &tangles))
        return aledg_fail(error, "%s" GMSH_NOT_MENDED, tangles.message);
    if (result.mended > 0) report(job, &result);
    return 0;
}
