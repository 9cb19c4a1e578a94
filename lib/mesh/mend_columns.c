/* From each node of a wall's face, a line of nodes rises through a column of cells. The bulge lies
 * in its first step, or its first two if the cells were split, so those are modelled on the third.
 * The shift that results fades over four times its own length, which takes a quarter from the
 * thickness of the cells on the way. */
#include "mesh/mend_columns.h"

#include "mesh/copies.h"
#include "mesh/isometry.h"
#include "mesh/mend_nodes.h"

enum { SPOILT = 2, MOST_LEVELS = 200 };

/* Where a line enters a cell. */
typedef struct {
    aledg_global cell; /* -1 past a held face */
    int face, point;
} entry;

static int node_of(const aledg_mesh *mesh, entry at, int depth)
{
    const int n = mesh->order + 1, stride = aledg_power(n, at.face / 2);
    return aledg_face_node(at.face, n, at.point % n, at.point / n) +
           (at.face % 2 ? -depth : depth) * stride;
}

static entry next_entry(const aledg_mesh *mesh, entry at)
{
    if (aledg_face_is_held(mesh, at.cell, at.face ^ 1)) return (entry){.cell = -1};
    const int n = mesh->order + 1;
    const aledg_face *face = aledg_mesh_face(mesh, at.cell, at.face ^ 1);
    return (entry){face->neighbour, face->neighbour_face,
                   aledg_face_point(face->orientation, n, at.point % n, at.point / n)};
}

/* Returns the length of the line's step through a cell. */
static double find_step(const aledg_mesh *mesh, entry at, double step[3])
{
    double start[3];
    aledg_mesh_node(mesh, at.cell, node_of(mesh, at, 0), start);
    aledg_mesh_node(mesh, at.cell, node_of(mesh, at, mesh->order), step);
    for (int axis = 0; axis < 3; axis++) step[axis] -= start[axis];
    return aledg_length(step);
}

/* The change that each of the first steps needs. False unless the line rises through thin cells. */
static bool find_changes(const aledg_mesh *mesh, entry at, double change[SPOILT][3])
{
    double step[SPOILT + 1][3], length = 0, corner[2][3];
    aledg_mesh_face_node(mesh, at.cell, at.face, 0, corner[0]);
    aledg_mesh_face_centre(mesh, at.cell, at.face, corner[1]);
    for (int level = 0; level <= SPOILT; level++, at = next_entry(mesh, at)) {
        if (at.cell < 0) return false;
        length = find_step(mesh, at, step[level]);
    }
    for (int level = SPOILT - 1; level >= 0; level--) {
        const double *above = step[level + 1], square = aledg_scalar_product(above, above);
        const double along = aledg_scalar_product(step[level], above);
        const bool is_alike = along > 0.4 * square && along < 1.5 * square;
        for (int axis = 0; axis < 3; axis++) {
            change[level][axis] = is_alike ? 0 : 0.85 * above[axis] - step[level][axis];
            step[level][axis] += change[level][axis];
        }
    }
    return length < aledg_distance(corner[0], corner[1]);
}

/* Moves a free node in all its cells. */
static void shift_node(const aledg_mesh *mesh, aledg_mesh *bent, aledg_global cell, int node,
                       const double shift[3])
{
    aledg_copies all = {1, {cell}, {node}};
    if (!aledg_find_copies(mesh, mesh->order + 1, &all)) return;
    for (int i = 0; i < all.count; i++)
        for (int axis = 0; axis < 3 && axis < mesh->dimension; axis++) {
            const int at = axis * aledg_mesh_cell_size(mesh) + all.node[i];
            aledg_mesh_cell_nodes(bent, all.cell[i])[at] =
                aledg_mesh_cell_nodes(mesh, all.cell[i])[at] + shift[axis];
        }
}

static void bend_line(const aledg_mesh *mesh, aledg_mesh *bent, const aledg_rule *nodes, entry at)
{
    double change[SPOILT][3], shift[3] = {0};
    if (!find_changes(mesh, at, change)) return;
    for (int level = 0; level < MOST_LEVELS && at.cell >= 0; level++, at = next_entry(mesh, at)) {
        const double size = aledg_length(shift);
        if (level >= SPOILT && size == 0) return;
        double gain[3], here[3];
        const double fading = level < SPOILT ? 0 : fmin(find_step(mesh, at, gain) / (4 * size), 1);
        for (int axis = 0; axis < 3; axis++)
            gain[axis] = level < SPOILT ? change[level][axis] : -fading * shift[axis];
        for (int depth = 1; depth <= mesh->order; depth++) {
            for (int axis = 0; axis < 3; axis++)
                here[axis] = shift[axis] + nodes->point[depth] * gain[axis];
            shift_node(mesh, bent, at.cell, node_of(mesh, at, depth), here);
        }
        for (int axis = 0; axis < 3; axis++) shift[axis] += gain[axis];
    }
}

static void bend_cell(const aledg_mesh *mesh, aledg_mesh *bent, aledg_global cell)
{
    const aledg_rule nodes = aledg_lobatto(mesh->order + 1);
    for (int face = 0; face < 2 * mesh->dimension; face++) {
        if (!aledg_face_is_held(mesh, cell, face)) continue;
        for (int point = 0; point < aledg_power(nodes.size, mesh->dimension - 1); point++)
            bend_line(mesh, bent, &nodes, (entry){cell, face, point});
    }
}

static bool has_moved(const aledg_mesh *mesh, const aledg_mesh *bent, aledg_global cell)
{
    for (int i = 0; i < mesh->dimension * aledg_mesh_cell_size(mesh); i++)
        if (aledg_mesh_cell_nodes(mesh, cell)[i] != aledg_mesh_cell_nodes(bent, cell)[i])
            return true;
    return false;
}

static int keep_if_better(aledg_mesh *mesh, aledg_mesh *bent, aledg_rating *ratings,
                          aledg_error *error)
{
    aledg_rating *after = aledg_pool_get(&bent->pool, mesh->cells, sizeof *after);
    if (aledg_pool_check(&bent->pool, error)) return -1;
    size_t count = 0;
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        if (has_moved(mesh, bent, cell)) after[count++].cell = cell;
    if (aledg_mesh_rate_closely(bent, after, count, error)) return -1;
    aledg_global fewer[3] = {0};
    for (size_t i = 0; i < count; i++) {
        fewer[aledg_rank_of(ratings[after[i].cell].value)]++;
        fewer[aledg_rank_of(after[i].value)]--;
    }
    for (size_t i = 0; (fewer[0] ? fewer[0] : fewer[1]) > 0 && i < count; i++) {
        aledg_mesh_copy_nodes(mesh, after[i].cell, bent, after[i].cell);
        ratings[after[i].cell] = after[i];
    }
    return 0;
}

int aledg_mend_columns(aledg_mesh *mesh, aledg_rating *ratings, aledg_error *error)
{
    aledg_mesh *bent = aledg_mesh_create(mesh->dimension, mesh->order, (double)mesh->cells, error);
    if (!bent) return -1;
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        aledg_mesh_copy_nodes(bent, cell, mesh, cell);
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        if (ratings[cell].value < ALEDG_POOR) bend_cell(mesh, bent, cell);
    const int status = keep_if_better(mesh, bent, ratings, error);
    aledg_mesh_free(bent);
    return status;
}
