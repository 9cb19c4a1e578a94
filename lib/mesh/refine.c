#include "mesh/mesh.h"

typedef struct {
    const aledg_mesh *coarse;
    aledg_mesh *fine;
    int pieces;       /* per axis */
    int children;     /* per cell */
    double *matrices; /* [piece]: from a cell's nodes to those of the piece, along one axis */
    double *work;
} refinement;

static void fill_matrices(const refinement *job)
{
    const aledg_rule nodes = aledg_lobatto(job->coarse->order + 1);
    double *row = job->matrices;
    for (int piece = 0; piece < job->pieces; piece++)
        for (int i = 0; i < nodes.size; i++, row += nodes.size)
            aledg_lagrange(&nodes, (piece + nodes.point[i]) / job->pieces, row, NULL);
}

static void make_child(const refinement *job, aledg_global parent, int child)
{
    const int dimension = job->coarse->dimension, size = job->coarse->order + 1;
    const size_t nodes = aledg_mesh_cell_size(job->coarse);
    const aledg_global cell = parent * job->children + child;
    const double *matrix[3] = {0};
    for (int axis = 0; axis < dimension; axis++) {
        const int stride = aledg_power(job->pieces, axis), piece = child / stride % job->pieces;
        matrix[axis] = job->matrices + (size_t)piece * size * size;
        if (piece > 0) aledg_mesh_join(job->fine, cell, 2 * axis, cell - stride, 2 * axis + 1, 0);
    }
    for (int axis = 0; axis < dimension; axis++)
        aledg_tensor_product(dimension, size, size, matrix,
                             aledg_mesh_cell_nodes(job->coarse, parent) + axis * nodes,
                             aledg_mesh_cell_nodes(job->fine, cell) + axis * nodes, job->work);
    aledg_mesh_inherit(job->fine, cell, job->coarse, parent);
}

/* Children are numbered like nodes, so those on a face meet as the points of the face do. */
static void split_face(const refinement *job, aledg_global parent, int number)
{
    const aledg_face *face = aledg_mesh_face(job->coarse, parent, number);
    const int n = job->pieces;
    for (int i = 0; i < job->children / n; i++) {
        const int child = aledg_face_node(number, n, i % n, i / n);
        aledg_face *piece = aledg_mesh_face(job->fine, parent * job->children + child, number);
        *piece = *face;
        if (face->neighbour < 0) continue;
        const int there = aledg_face_point(face->orientation, n, i % n, i / n);
        piece->neighbour = face->neighbour * job->children +
                           aledg_face_node(face->neighbour_face, n, there % n, there / n);
    }
}

aledg_mesh *aledg_mesh_refine(const aledg_mesh *mesh, int times, aledg_error *error)
{
    if (times < 0) {
        aledg_error_set(error, "a mesh cannot be refined %d times", times);
        return NULL;
    }
    const double children = pow(2, (double)times * mesh->dimension);
    aledg_mesh *fine = aledg_mesh_create_like(mesh, (double)mesh->cells * children, error);
    if (!fine) return NULL;
    const size_t size = mesh->order + 1;
    aledg_pool pool = {0};
    refinement job = {
        .coarse = mesh, .fine = fine, .pieces = 1 << times, .children = (int)children};
    job.matrices = aledg_pool_get(&pool, job.pieces * size * size, sizeof(double));
    job.work = aledg_pool_get(&pool, 2 * size * size * size, sizeof(double));
    const int status = aledg_pool_check(&pool, error);
    if (!status) fill_matrices(&job);
    for (aledg_global parent = 0; !status && parent < mesh->cells; parent++) {
        for (int child = 0; child < job.children; child++) make_child(&job, parent, child);
        for (int face = 0; face < 2 * mesh->dimension; face++) split_face(&job, parent, face);
    }
    aledg_pool_free(&pool);
    return aledg_mesh_unless_failed(fine, status);
}
