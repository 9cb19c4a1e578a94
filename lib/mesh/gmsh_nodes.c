/* From the nodes of Gmsh's elements to those of right-handed cells. */
#include "mesh/gmsh_file.h"
#include "mesh/gmsh_map.h"
#include "mesh/quality.h"

/* The weights that give an incomplete cell's missing nodes. They are symmetric in the axes, so they
 * serve a mirrored cell too. */
static int prepare_blend(gmsh_import *job, gmsh_type type, const int *index, aledg_error *error)
{
    const int size = aledg_mesh_cell_size(job->mesh);
    gmsh_map *map = aledg_pool_get(&job->pool, 1, sizeof *map);
    job->blend = aledg_pool_get(&job->pool, size * type.nodes, sizeof *job->blend);
    job->edge_nodes = type.nodes;
    if (aledg_pool_check(&job->pool, error)) return -1;
    aledg_gmsh_map_init(map, type);
    for (int i = type.nodes; i < size; i++) {
        double point[GMSH_COORDINATES];
        for (int c = 0; c < GMSH_COORDINATES; c++)
            point[c] = (double)map->node[i].at[c] / type.order;
        aledg_gmsh_weights(map, point, job->blend + index[i] * type.nodes);
    }
    return 0;
}

/* Fills the gaps in one coordinate of a lattice, as offsets from its first corner. */
static void complete(const gmsh_import *job, const int32_t *lattice, const int *index,
                     double *values)
{
    for (int i = 0; i < aledg_mesh_cell_size(job->mesh); i++) {
        if (lattice[i] >= 0) continue;
        const double *weights = job->blend + i * job->edge_nodes;
        double sum = 0;
        for (int j = 1; j < job->edge_nodes; j++)
            sum += weights[j] * (values[index[j]] - values[0]);
        values[i] = values[0] + sum;
    }
}

static int fill_lattice(gmsh_import *job, aledg_error *error)
{
    const aledg_mesh *mesh = job->mesh;
    const gmsh_element *elements = job->file.elements[mesh->dimension].items;
    const int size = aledg_mesh_cell_size(mesh);
    int index[GMSH_MAX_NODES];
    aledg_gmsh_lattice(mesh->dimension, mesh->order, index);
    job->lattice = aledg_pool_get(&job->pool, mesh->cells * size, sizeof *job->lattice);
    if (aledg_pool_check(&job->pool, error)) return -1;
    for (aledg_global cell = 0; cell < mesh->cells; cell++) {
        const gmsh_type type = aledg_gmsh_type(elements[cell].type);
        const int64_t *nodes = (const int64_t *)job->file.tags.items + elements[cell].first;
        if (!type.is_complete && !job->blend && prepare_blend(job, type, index, error)) return -1;
        for (int i = 0; i < size; i++)
            job->lattice[cell * size + index[i]] = i < type.nodes ? (int32_t)nodes[i] : -1;
    }
    return 0;
}

static int check_plane(const gmsh_import *job, aledg_error *error)
{
    const gmsh_node *nodes = job->file.nodes.items, *first = &nodes[job->lattice[0]];
    double extent = 0, low = first->position[2], high = low;
    for (aledg_global i = 0; i < job->mesh->cells * aledg_mesh_cell_size(job->mesh); i++) {
        if (job->lattice[i] < 0) continue;
        const double *position = nodes[job->lattice[i]].position;
        extent = fmax(extent, aledg_distance(position, first->position));
        low = fmin(low, position[2]);
        high = fmax(high, position[2]);
    }
    if (high - low <= 1e-7 * extent) return 0;
    const char *cure = "; for a 3D mesh, use 'gmsh -3' and put the volumes in a Physical Volume";
    return aledg_fail(error,
                      "the cells do not lie in one plane z = constant (z runs from %g to %g)%s",
                      low, high, job->is_foreign ? "" : cure);
}

/* Gmsh's nodes are equally spaced; the same polynomial is sampled at the Gauss-Lobatto points. */
void aledg_gmsh_place_nodes(const gmsh_import *job)
{
    const aledg_mesh *mesh = job->mesh;
    const gmsh_node *nodes = job->file.nodes.items;
    const int size = aledg_mesh_cell_size(mesh);
    const aledg_rule from = aledg_uniform(mesh->order + 1), to = aledg_lobatto(mesh->order + 1);
    double matrix[GMSH_MAX_NODES], values[GMSH_MAX_NODES] = {0}, work[2 * GMSH_MAX_NODES];
    const double *const matrices[3] = {matrix, matrix, matrix};
    aledg_lagrange_matrices(&from, &to, matrix, NULL);
    int index[GMSH_MAX_NODES];
    aledg_gmsh_lattice(mesh->dimension, mesh->order, index);
    for (aledg_global row = 0; row < mesh->cells * mesh->dimension; row++) {
        const int32_t *lattice = job->lattice + row / mesh->dimension * size;
        for (int i = 0; i < size; i++)
            values[i] = lattice[i] >= 0 ? nodes[lattice[i]].position[row % mesh->dimension] : 0;
        if (job->blend) complete(job, lattice, index, values);
        aledg_tensor_product(mesh->dimension, to.size, from.size, matrices, values,
                             mesh->nodes + row * size, work);
    }
}

/* Exchanges their first two axes. */
void aledg_gmsh_mirror(const gmsh_import *job, const bool *is_marked)
{
    const int n = job->mesh->order + 1, size = aledg_mesh_cell_size(job->mesh);
    for (aledg_global cell = 0; cell < job->mesh->cells; cell++)
        for (int node = 0; is_marked[cell] && node < size; node++) {
            const int i = node % n, j = node / n % n, image = node + (j - i) + (i - j) * n;
            int32_t *lattice = job->lattice + cell * size;
            const int32_t kept = lattice[node];
            if (image <= node) continue;
            lattice[node] = lattice[image];
            lattice[image] = kept;
        }
    aledg_gmsh_place_nodes(job);
}

int aledg_gmsh_shape_cells(gmsh_import *job, aledg_error *error)
{
    if (fill_lattice(job, error) || (job->mesh->dimension == 2 && check_plane(job, error)))
        return -1;
    bool *left_handed = aledg_pool_get(&job->pool, job->mesh->cells, sizeof *left_handed);
    aledg_gmsh_place_nodes(job);
    if (aledg_pool_check(&job->pool, error) || aledg_mesh_handedness(job->mesh, left_handed, error))
        return -1;
    aledg_gmsh_mirror(job, left_handed);
    return 0;
}
