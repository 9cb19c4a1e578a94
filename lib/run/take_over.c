/* Starting from the last frame of another run. Each Gauss point takes the value at the same place
 * of the old unmoved mesh, which is exact at a higher degree and on a refined mesh. */
#include "run/state.h"

#include "base/parallel.h"
#include "mesh/search.h"

#include <string.h>

enum { CACHED_CELLS = 61 }; /* a prime, so that the rows of a box do not share a place */

typedef struct {
    aledg_run_state *run;
    aledg_snapshot_field field[2]; /* velocity, pressure */
    double *start;                 /* the time, then [body][ALEDG_BODY_VALUES] */

    /* On the first rank */
    aledg_run_file *old;
    aledg_mesh *old_mesh;
    aledg_mesh_search search;
    aledg_cell_block cache[CACHED_CELLS];
    aledg_rule old_nodes[2], points[2], mesh_nodes;
} take_over;

static const aledg_cell_block *old_cell(take_over *job, aledg_global cell, aledg_error *error)
{
    aledg_cell_block *block = &job->cache[cell % CACHED_CELLS];
    if (block->count && block->first == cell) return block;
    block->first = cell;
    block->count = 1;
    return aledg_run_read_cells(job->old, job->old->frames - 1, block, error) ? NULL : block;
}

static void evaluate(int dimension, const aledg_rule *nodes, const double xi[3], int components,
                     const double *nodal, double *out, int stride)
{
    aledg_point_basis basis;
    double slope[3];
    aledg_point_basis_set(&basis, dimension, nodes, xi);
    for (int c = 0; c < components; c++)
        out[c * stride] =
            aledg_point_value(&basis, nodal + c * aledg_power(nodes->size, dimension), slope);
}

static int sample_cell(take_over *job, int field, aledg_global cell, double *values,
                       aledg_error *error)
{
    const aledg_mesh *mesh = job->run->inputs.mesh;
    const aledg_rule *rule = &job->points[field];
    const int d = mesh->dimension, n = rule->size, points = aledg_power(n, d);
    for (int q = 0; q < points; q++) {
        double xi[3] = {rule->point[q % n], rule->point[q / n % n], rule->point[q / n / n]};
        double point[3] = {0};
        evaluate(d, &job->mesh_nodes, xi, d, aledg_mesh_cell_nodes(mesh, cell), point, 1);
        const aledg_global found = aledg_mesh_search_find(&job->search, point, xi);
        if (found < 0)
            return aledg_fail(error, "%s: its mesh does not reach %s, which lies in the new one",
                              job->old->name, aledg_mesh_place(d, point).text);
        const aledg_cell_block *old = old_cell(job, found, error);
        if (!old) return -1;
        evaluate(d, &job->old_nodes[field], xi, field ? 1 : d,
                 field ? old->pressure : old->velocity, values + q, points);
    }
    return 0;
}

static int sample_block(void *context, aledg_global first, aledg_global count, double *values,
                        aledg_error *error)
{
    take_over *job = context;
    for (aledg_global cell = first; cell < first + count; cell++)
        for (int field = 0; field < 2; values += job->field[field++].size)
            if (sample_cell(job, field, cell, values, error)) return -1;
    return 0;
}

static void load_cell(void *context, aledg_global cell, double *values)
{
    const take_over *job = context;
    for (int field = 0; field < 2; values += job->field[field++].size)
        aledg_flow_load_cell(job->run->flow, &job->field[field], cell, values);
}

/* A body that the old run lacks was a wall at rest there. */
static int read_bodies(const take_over *job, aledg_error *error)
{
    const aledg_run_file *old = job->old;
    const aledg_problem *problem = job->run->problem;
    int64_t record = old->records;
    for (double time = INFINITY; old->header.bodies.count && time > job->start[0];)
        if (aledg_run_read_series(old, ALEDG_SERIES_TIME, --record, 1, &time, error)) return -1;
    for (int b = 0; b < problem->body_count; b++)
        for (int item = 0; item < old->header.bodies.count; item++)
            if (strcmp(old->header.bodies.name[item], problem->bodies[b].name) == 0 &&
                aledg_run_read_group(old, ALEDG_BODIES, item, record, 1,
                                     job->start + 1 + b * ALEDG_BODY_VALUES, error))
                return -1;
    return 0;
}

static int check_old_run(const take_over *job, aledg_error *error)
{
    const aledg_run_file *old = job->old;
    const int dimension = job->run->inputs.mesh->dimension;
    if (old->frames == 0) return aledg_fail(error, "%s: has no frame to start from", old->name);
    if (old->dimension != dimension)
        return aledg_fail(error, "%s: is a run in %dD, but the mesh is in %dD", old->name,
                          old->dimension, dimension);
    job->start[0] = old->frame_time[old->frames - 1];
    if (job->start[0] < job->run->problem->end) return 0;
    return aledg_fail(error,
                      "%s: its last frame is at t = %.10g, and the new run goes on from there; "
                      "set a later time.end",
                      old->name, job->start[0]);
}

static int open_old_run(take_over *job, aledg_pool *pool, aledg_error *error)
{
    const aledg_run_file *old = job->old = aledg_run_open(job->run->request->from, error);
    if (!old || check_old_run(job, error) || read_bodies(job, error)) return -1;
    job->old_mesh = aledg_run_read_mesh(old, error);
    if (!job->old_mesh) return -1;
    job->mesh_nodes = aledg_lobatto(job->run->inputs.mesh->order + 1);
    for (int field = 0; field < 2; field++) {
        job->old_nodes[field] = aledg_lobatto(old->header.degree + 1 - field);
        job->points[field] = aledg_gauss(job->run->problem->degree + 1 - field);
    }
    for (int i = 0; i < CACHED_CELLS; i++) {
        job->cache[i].velocity = aledg_pool_get(pool, old->dimension * old->nodes, sizeof(double));
        job->cache[i].pressure = aledg_pool_get(pool, old->pressure_nodes, sizeof(double));
    }
    return aledg_mesh_search_init(&job->search, job->old_mesh, pool, error);
}

static int carry_over(take_over *job, aledg_pool *pool, aledg_error *error)
{
    aledg_run_state *run = job->run;
    const int count = 1 + run->problem->body_count * ALEDG_BODY_VALUES;
    job->start = aledg_pool_get(pool, count, sizeof *job->start);
    (void)aledg_flow_snapshot_field(run->flow, ALEDG_SNAPSHOT_VELOCITY, &job->field[0]);
    (void)aledg_flow_snapshot_field(run->flow, ALEDG_SNAPSHOT_PRESSURE, &job->field[1]);
    const aledg_cell_stream stream = {job->field[0].size + job->field[1].size, load_cell,
                                      sample_block, job};
    if (aledg_agree_on_pool(run->comm, pool, error) ||
        aledg_agree(run->comm, run->rank == 0 && open_old_run(job, pool, error), error) ||
        aledg_scatter_cells(&run->gather, &stream, error))
        return -1;
    MPI_Bcast(job->start, count, MPI_DOUBLE, 0, run->comm);
    return aledg_flow_start_at(run->flow, job->start[0], job->start + 1, error);
}

int aledg_run_take_over(aledg_run_state *run, aledg_error *error)
{
    take_over job = {.run = run};
    aledg_pool pool = {0};
    const int status = carry_over(&job, &pool, error);
    if (job.old_mesh) aledg_mesh_free(job.old_mesh);
    aledg_run_close(job.old);
    aledg_pool_free(&pool);
    return status;
}
