#include "post/frame.h"

#include "base/polynomial.h"

#include <math.h>
#include <string.h>

static int visit_block(const aledg_run_file *run, const aledg_cell_block *block,
                       aledg_cell_visitor *visit, void *context, aledg_error *error)
{
    const aledg_global values = (aledg_global)run->dimension * run->nodes;
    for (aledg_global i = 0; i < block->count; i++) {
        const aledg_cell_fields cell = {block->first + i, block->position + i * values,
                                        block->velocity + i * values,
                                        block->pressure + i * run->pressure_nodes};
        if (visit(&cell, context, error)) return -1;
    }
    return 0;
}

int aledg_visit_frame(const aledg_run_file *run, int64_t frame, aledg_cell_visitor *visit,
                      void *context, aledg_error *error)
{
    aledg_pool pool = {0};
    aledg_cell_block block = aledg_run_block(run, &pool);
    int status = aledg_pool_check(&pool, error);
    for (bool more = true; status == 0 && more; more = aledg_run_next_block(run, &block)) {
        status = aledg_run_read_cells(run, frame, &block, error);
        if (status == 0) status = visit_block(run, &block, visit, context, error);
    }
    aledg_pool_free(&pool);
    return status;
}

aledg_cell_fields aledg_unmoved_cell(const aledg_mesh *mesh, aledg_global cell)
{
    const int values = mesh->dimension * aledg_power(mesh->order + 1, mesh->dimension);
    return (aledg_cell_fields){.index = cell, .position = mesh->nodes + cell * values};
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
    const int index = aledg_find_name(names, name);
    if (index >= 0) return index;
    aledg_error_set(error, "%s: no %s '%s'; the run has", run->name, kind, name);
    for (int i = 0; i < names->count; i++)
        aledg_error_set(error, "%s%s '%s'", error->message, i ? "," : "", names->name[i]);
    return aledg_fail(error, "%s%s", error->message, names->count ? "" : " none");
}
