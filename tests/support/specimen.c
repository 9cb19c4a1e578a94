#include "support/specimen.h"

#include "mesh/transform.h"
#include "support/unit.h"

#include <mpi.h>

/* Waves of period 1 bend every face, and keep the volume of a periodic box. They shrink with the
 * height, so that thin cells keep their angles, as in a boundary layer. */
static void distort(aledg_mesh *mesh, double height)
{
    const int d = mesh->dimension, nodes = aledg_mesh_cell_size(mesh);
    double phase[3][3];
    for (int i = 0; i < 9; i++) phase[i / 3][i % 3] = ALEDG_PI * noise();
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        for (int node = 0; node < nodes; node++) {
            double x[3];
            aledg_mesh_node(mesh, cell, node, x);
            for (int i = 0; i < d; i++) {
                double wave = 0.05 * height;
                for (int j = 0; j < d; j++) wave *= sin(2 * ALEDG_PI * x[j] + phase[i][j]);
                aledg_mesh_cell_nodes(mesh, cell)[i * nodes + node] =
                    x[i] * (i == 1 ? height : 1) + wave;
            }
        }
}

static aledg_mesh *curved_box(const specimen_plan *plan)
{
    aledg_error error;
    aledg_mesh *box = aledg_mesh_box(plan->dimension, plan->cells, (double[]){0, 0, 0},
                                     (double[]){1, 1, 1}, plan->periodic, &error);
    assert_non_null(box);
    aledg_mesh *mesh = aledg_mesh_with_order(box, plan->order ? plan->order : plan->degree, &error);
    assert_non_null(mesh);
    aledg_mesh_free(box);
    distort(mesh, plan->height > 0 ? plan->height : 1);
    return mesh;
}

aledg_mesh *spread_over_ranks(aledg_mesh *mesh, bool shuffled)
{
    aledg_error error;
    assert_non_null(mesh);
    if (shuffled) {
        aledg_mesh *ordered = mesh;
        mesh = aledg_mesh_shuffle(ordered, (uint64_t)(1e9 * fabs(noise())), &error);
        assert_non_null(mesh);
        aledg_mesh_free(ordered);
    }
    int ranks = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (ranks > 1) assert_int_equal(aledg_mesh_partition(mesh, ranks, &error), 0);
    return mesh;
}

static void deal_kinds(specimen *s, unsigned kinds)
{
    const aledg_global faces = s->mesh->cells * 2 * s->dimension;
    s->kind = new_zeros(&s->pool, faces, sizeof *s->kind);
    unsigned kind = OUTFLOW;
    for (aledg_global at = 0; at < faces; at++) {
        if (s->mesh->faces[at].neighbour >= 0) continue;
        do kind = kind == OUTFLOW ? DIRICHLET : 2 * kind;
        while (!(kind & kinds));
        s->kind[at] = kind;
    }
}

void specimen_init(specimen *s, const specimen_plan *plan)
{
    const aledg_global *cells = plan->cells;
    const bool *periodic = plan->periodic;
    describe_case("%dD, degree %d, %dx%dx%d cells, periodic %d%d%d, kinds %u", plan->dimension,
                  plan->degree, (int)cells[0], (int)cells[1], (int)cells[2], periodic[0],
                  periodic[1], periodic[2], plan->kinds);
    seed_noise(plan->seed
                   ? plan->seed
                   : 1000 * (cells[0] + 10 * cells[1]) + 10 * plan->degree + plan->dimension);
    *s = (specimen){.dimension = plan->dimension, .degree = plan->degree};
    s->mesh = spread_over_ranks(curved_box(plan), !plan->unshuffled);
    MPI_Comm_rank(MPI_COMM_WORLD, &s->rank);
    deal_kinds(s, plan->kinds ? plan->kinds : ALL_KINDS);
}

void specimen_free(specimen *s)
{
    aledg_mesh_free(s->mesh);
    aledg_pool_free(&s->pool);
}

double *boundary_noise(specimen *s, unsigned kinds, int components, int face_points)
{
    const int faces = 2 * s->dimension, size = components * faces * face_points;
    double *values = new_noise(&s->pool, s->mesh->cells * size);
    for (aledg_global at = 0; at < s->mesh->cells * size; at++)
        if (!(s->kind[at / size * faces + at / face_points % faces] & kinds)) values[at] = 0;
    return values;
}
