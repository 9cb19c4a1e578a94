#include "post/frame.h"

#include "base/polynomial.h"

#include <math.h>
#include <string.h>

typedef struct {
    const aledg_run_file *run;
    aledg_cell_block block;
    int count;
    const int *fields; /* the further ones */
    size_t size;       /* their values per cell */
    double *read;      /* [cell][value] of one */
    double *scalars;   /* [cell][value] of all */
} reader;

static size_t size_of(const aledg_run_file *run, int field)
{
    return aledg_field_size(&run->header.contents->fields[field], run->dimension);
}

static int read_block(const reader *job, int64_t frame, aledg_error *error)
{
    double *values = job->scalars;
    for (int f = 0; f < job->count; f++) {
        const size_t size = size_of(job->run, job->fields[f]);
        const aledg_field_block part = {job->fields[f], job->block.first, job->block.count,
                                        job->read};
        if (aledg_run_read_field(job->run, frame, &part, error)) return -1;
        for (aledg_global i = 0; i < part.count; i++)
            memcpy(values + i * job->size, job->read + i * size, size * sizeof *values);
        values += size;
    }
    return aledg_run_read_cells(job->run, frame, &job->block, error);
}

static int visit_block(const reader *job, aledg_cell_visitor *visit, void *context,
                       aledg_error *error)
{
    const aledg_run_file *run = job->run;
    const aledg_cell_block *block = &job->block;
    const aledg_global values = (aledg_global)run->dimension * run->nodes;
    for (aledg_global i = 0; i < block->count; i++) {
        const aledg_cell_fields cell = {block->first + i, block->position + i * values,
                                        block->velocity + i * values,
                                        block->pressure + i * run->pressure_nodes,
                                        job->count ? job->scalars + i * job->size : NULL};
        if (visit(&cell, context, error)) return -1;
    }
    return 0;
}

int aledg_visit_fields(const aledg_run_file *run, int64_t frame, int count, const int *fields,
                       aledg_cell_visitor *visit, void *context, aledg_error *error)
{
    aledg_pool pool = {0};
    reader job = {run, aledg_run_block(run, &pool), count, .fields = fields};
    for (int f = 0; f < count; f++) job.size += size_of(run, fields[f]);
    job.read = job.block.velocity; /* which is read after them */
    job.scalars = aledg_pool_get(&pool, job.block.count * job.size, sizeof(double));
    int status = aledg_pool_check(&pool, error);
    for (bool more = true; status == 0 && more; more = aledg_run_next_block(run, &job.block)) {
        status = read_block(&job, frame, error);
        if (status == 0) status = visit_block(&job, visit, context, error);
    }
    aledg_pool_free(&pool);
    return status;
}

int aledg_visit_scalars(const aledg_run_file *run, int64_t frame, int first, int count,
                        aledg_cell_visitor *visit, void *context, aledg_error *error)
{
    aledg_pool pool = {0};
    int *fields = aledg_pool_get(&pool, count, sizeof *fields);
    int status = aledg_pool_check(&pool, error);
    for (int s = 0; status == 0 && s < count; s++)
        fields[s] = aledg_find_field(run->header.contents, run->scalars.name[first + s]);
    if (status == 0) status = aledg_visit_fields(run, frame, count, fields, visit, context, error);
    aledg_pool_free(&pool);
    return status;
}

int aledg_visit_frame(const aledg_run_file *run, int64_t frame, aledg_cell_visitor *visit,
                      void *context, aledg_error *error)
{
    return aledg_visit_fields(run, frame, 0, NULL, visit, context, error);
}

aledg_cell_fields aledg_unmoved_cell(const aledg_mesh *mesh, aledg_global cell)
{
    const int values = mesh->dimension * aledg_power(mesh->order + 1, mesh->dimension);
    return (aledg_cell_fields){.index = cell, .position = mesh->nodes + cell * values};
}

int aledg_visit_mesh(const aledg_mesh *mesh, aledg_cell_visitor *visit, void *context,
                     aledg_error *error)
{
    for (aledg_global index = 0; index < mesh->cells; index++) {
        const aledg_cell_fields cell = aledg_unmoved_cell(mesh, index);
        if (visit(&cell, context, error)) return -1;
    }
    return 0;
}

int64_t aledg_choose_frame(const aledg_run_file *run, double time, aledg_error *error)
{
    if (run->frames == 0) return aledg_fail(error, "%s: holds no whole frame", run->name);
    if (isnan(time)) return run->frames - 1;
    const double first = run->frame_time[0], last = run->frame_time[run->frames - 1];
    const double slack = 1e-3 * (last - first); /* for a time that was rounded */
    if (time < first - slack || time > last + slack)
        return aledg_fail(error, "%s: has no frame near t = %g; its frames go from %g to %g",
                          run->name, time, first, last);
    int64_t nearest = 0;
    for (int64_t frame = 1; frame < run->frames; frame++)
        if (fabs(run->frame_time[frame] - time) < fabs(run->frame_time[nearest] - time))
            nearest = frame;
    return nearest;
}

int aledg_choose_frames(const aledg_run_file *run, double time, aledg_frames *frames,
                        aledg_error *error)
{
    const int64_t frame = aledg_choose_frame(run, time, error);
    *frames = (aledg_frames){isnan(time) ? 0 : frame, frame + 1};
    return frame < 0 ? -1 : 0;
}

int aledg_find_name(const aledg_names *names, const char *name)
{
    for (int i = 0; i < names->count; i++)
        if (strcmp(names->name[i], name) == 0) return i;
    return -1;
}

int aledg_choose_name(const aledg_run_file *run, const aledg_names *names, const char *kind,
                      const char *name, aledg_error *error)
{
    return aledg_choose_name_in(run->name, "run", names, kind, name, error);
}

int aledg_choose_name_in(const char *file, const char *holder, const aledg_names *names,
                         const char *kind, const char *name, aledg_error *error)
{
    const int index = aledg_find_name(names, name);
    if (index >= 0) return index;
    aledg_error_set(error, "%s: no %s '%s'; the %s has", file, kind, name, holder);
    for (int i = 0; i < names->count; i++)
        aledg_error_set(error, "%s%s '%s'", error->message, i ? "," : "", names->name[i]);
    return aledg_fail(error, "%s%s", error->message, names->count ? "" : " none");
}
