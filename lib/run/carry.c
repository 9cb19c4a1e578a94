#include "run/carry.h"

#include "base/parallel.h"
#include "mesh/search.h"

enum { CACHED_CELLS = 61 }; /* a prime, so that the rows of a box do not share a place */

typedef struct {
    const aledg_frame_field *field;
    int size;

    /* On the first rank */
    aledg_rule old_nodes, points;
    aledg_field_block cache[CACHED_CELLS];
} carried;

typedef struct {
    const aledg_mesh *mesh;
    carried *first, *end; /* the fields on their way */
    aledg_pool pool;

    /* On the first rank */
    const aledg_run_file *old;
    aledg_mesh *old_mesh;
    aledg_mesh_search search;
    aledg_rule mesh_nodes;
} carrier;

static const double *old_cell(const aledg_run_file *old, carried *part, aledg_global cell,
                              aledg_error *error)
{
    aledg_field_block *block = &part->cache[cell % CACHED_CELLS];
    if (block->count && block->first == cell) return block->values;
    block->first = cell;
    block->count = 1;
    return aledg_run_read_field(old, old->frames - 1, block, error) ? NULL : block->values;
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

static int sample_cell(carrier *job, carried *part, aledg_global cell, double *values,
                       aledg_error *error)
{
    const aledg_rule *rule = &part->points;
    const int d = job->mesh->dimension, n = rule->size, points = aledg_power(n, d);
    for (int q = 0; q < points; q++) {
        double xi[3] = {rule->point[q % n], rule->point[q / n % n], rule->point[q / n / n]};
        double point[3] = {0};
        evaluate(d, &job->mesh_nodes, xi, d, aledg_mesh_cell_nodes(job->mesh, cell), point, 1);
        const aledg_global found = aledg_mesh_search_find(&job->search, point, xi);
        if (found < 0)
            return aledg_fail(error, "%s: its mesh does not reach %s, which lies in the new one",
                              job->old->name, aledg_mesh_place(d, point).text);
        const double *old = old_cell(job->old, part, found, error);
        if (!old) return -1;
        evaluate(d, &part->old_nodes, xi, part->field->components, old, values + q, points);
    }
    return 0;
}

static int sample_block(void *context, aledg_global first, aledg_global count, double *values,
                        aledg_error *error)
{
    carrier *job = context;
    for (aledg_global cell = first; cell < first + count; cell++)
        for (carried *part = job->first; part < job->end; values += part++->size)
            if (sample_cell(job, part, cell, values, error)) return -1;
    return 0;
}

static void load_cell(void *context, aledg_global cell, double *values)
{
    const carrier *job = context;
    for (const carried *part = job->first; part < job->end; values += part++->size)
        part->field->load_cell(part->field->owner, part->field->index, cell, values);
}

/* Whether the old run has the field. Check the pool afterwards. */
static bool finds_source(carrier *job, carried *part)
{
    const aledg_registry *old = job->old->header.contents;
    const int index = aledg_find_field(old, part->field->name);
    if (index < 0 || old->fields[index].components != part->field->components) return false;
    part->old_nodes = aledg_lobatto(old->fields[index].degree + 1);
    part->points = aledg_gauss(part->field->degree + 1);
    const int size = aledg_field_size(&old->fields[index], job->old->dimension);
    for (int i = 0; i < CACHED_CELLS; i++)
        part->cache[i] = (aledg_field_block){
            .field = index, .values = aledg_pool_get(&job->pool, size, sizeof(double))};
    return true;
}

static int prepare_search(carrier *job, aledg_error *error)
{
    job->old_mesh = aledg_run_read_mesh(job->old, error);
    if (!job->old_mesh) return -1;
    job->mesh_nodes = aledg_lobatto(job->mesh->order + 1);
    return aledg_mesh_search_init(&job->search, job->old_mesh, &job->pool, error);
}

/* A cell travels with as many of its fields as a block holds. */
static int scatter(carrier *job, aledg_gatherer *gather, const carried *last, aledg_error *error)
{
    for (job->end = job->first; job->end < last; job->first = job->end) {
        aledg_cell_stream stream = {0, load_cell, sample_block, job};
        while (job->end < last && stream.size + job->end->size <= ALEDG_BLOCK_VALUES)
            stream.size += job->end++->size;
        if (aledg_scatter_cells(gather, &stream, error)) return -1;
    }
    return 0;
}

static int carry(carrier *job, aledg_gatherer *gather, const aledg_registry *registry,
                 bool *is_loaded, aledg_error *error)
{
    carried *next = job->first = aledg_pool_get(&job->pool, registry->field_count, sizeof *next);
    if (aledg_agree_on_pool(gather->comm, &job->pool, error)) return -1;
    for (int i = 0; i < registry->field_count; i++) {
        next->field = &registry->fields[i];
        next->size = aledg_field_size(next->field, job->mesh->dimension);
        is_loaded[i] = next->field->load_cell &&
                       aledg_max(gather->comm, job->old && finds_source(job, next)) > 0;
        next += is_loaded[i];
    }
    if (aledg_agree_on_pool(gather->comm, &job->pool, error) ||
        aledg_agree(gather->comm, job->old && prepare_search(job, error), error))
        return -1;
    return scatter(job, gather, next, error);
}

int aledg_carry_fields(aledg_gatherer *gather, const aledg_registry *registry,
                       const aledg_run_file *old, bool *is_loaded, aledg_error *error)
{
    carrier job = {.mesh = gather->mesh, .old = old};
    const int status = carry(&job, gather, registry, is_loaded, error);
    if (job.old_mesh) aledg_mesh_free(job.old_mesh);
    aledg_pool_free(&job.pool);
    return status;
}
