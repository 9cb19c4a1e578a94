#include "file/mesh_file.h"
#include "file/run_layout.h"

#include <inttypes.h>
#include <math.h>

static int read_header(aledg_run_file *run, aledg_error *error)
{
    aledg_dataset *dataset = run->source->dataset;
    aledg_pool *pool = &run->source->pool;
    aledg_run_header *header = &run->header;
    double degree = 0, fixed = 0, complete = 0;
    if (aledg_dataset_number(dataset, "degree", &degree, error) ||
        aledg_dataset_number(dataset, "pressure_is_fixed", &fixed, error) ||
        aledg_dataset_number(dataset, "complete", &complete, error) ||
        aledg_run_read_names(dataset, ALEDG_LOADS, pool, &header->surfaces, error) ||
        aledg_run_read_names(dataset, ALEDG_BODIES, pool, &header->bodies, error) ||
        aledg_run_read_names(dataset, ALEDG_PROBES, pool, &header->probes, error) ||
        aledg_run_read_tables(dataset, &header->tables, pool, error))
        return -1;
    header->degree = (int)degree;
    header->pressure_is_fixed = fixed != 0;
    header->frames = (int64_t)run->source->layout.frames;
    header->contents = &run->source->layout.contents;
    header->history = dataset->history;
    run->complete = complete != 0;
    header->case_text = aledg_dataset_text(dataset, "case", error);
    if (!header->case_text) return -1;
    header->identifier = aledg_dataset_text(dataset, "identifier", error);
    return header->identifier ? 0 : -1;
}

static size_t limit_to_rows(const aledg_dataset *dataset, int variable, size_t limit)
{
    const size_t rows = variable < 0 ? limit : aledg_dataset_rows(dataset, variable);
    return rows < limit ? rows : limit;
}

/* A frame counts if all of it is in the file, and it and all before it have a time. */
static int count_frames(aledg_run_file *run, aledg_error *error)
{
    struct aledg_run_source *source = run->source;
    size_t whole = limit_to_rows(source->dataset, source->layout.time, source->layout.frames);
    for (int field = 0; field < source->layout.contents.field_count; field++)
        whole = limit_to_rows(source->dataset, source->layout.field[field].id, whole);
    double *time = aledg_pool_get(&source->pool, whole, sizeof *time);
    if (aledg_pool_check(&source->pool, error)) return aledg_fail_in(error, "%s", run->name);
    size_t frame = 0;
    for (; frame < whole; frame++) {
        if (aledg_dataset_read(source->dataset, source->layout.time, frame, 1, &time[frame], error))
            return -1;
        if (!(fabs(time[frame]) < NC_FILL_DOUBLE)) break;
        if (frame > 0 && time[frame] <= time[frame - 1]) break;
    }
    run->frames = (int64_t)frame;
    run->frame_time = time;
    return 0;
}

/* After a failed write or a power cut, the last records may be counted but hold zeros. Those have
 * no time later than the start's, and unlike a steady run's no number. */
static int drop_blank_records(aledg_run_file *run, aledg_error *error)
{
    if (run->records < 2) return 0;
    double start = 0, time = 0, step = 0;
    if (aledg_run_read_series(run, ALEDG_SERIES_TIME, 0, 1, &start, error)) return -1;
    int64_t written = 0, blank = run->records;
    for (int64_t tried = blank - 1; tried > written; tried = written + (blank - written) / 2) {
        if (aledg_run_read_series(run, ALEDG_SERIES_TIME, tried, 1, &time, error) ||
            aledg_run_read_series(run, ALEDG_SERIES_STEP, tried, 1, &step, error))
            return -1;
        const bool follows = time > start || (time == start && step == (double)tried);
        *(follows && time < NC_FILL_DOUBLE ? &written : &blank) = tried;
    }
    run->records = blank;
    return 0;
}

/* Records lie behind the frames, so a file that is cut anywhere lacks its last record. */
static int count_records(aledg_run_file *run, aledg_error *error)
{
    struct aledg_run_source *source = run->source;
    const size_t claimed = aledg_dataset_dimension(source->dataset, "step");
    size_t whole = claimed;
    for (int track = 0; track < source->layout.tracks; track++)
        whole = limit_to_rows(source->dataset, source->layout.track[track].id, whole);
    run->records = (int64_t)whole;
    if (drop_blank_records(run, error)) return -1;
    source->is_cut = (size_t)run->records < claimed;
    if (source->is_cut) run->complete = false;
    return 0;
}

static int list_scalars(aledg_run_file *run, aledg_error *error)
{
    const aledg_registry *contents = run->header.contents;
    const char **names = aledg_pool_get(contents->pool, contents->field_count, sizeof *names);
    if (aledg_pool_check(contents->pool, error)) return -1;
    for (int i = ALEDG_FLOW_FIELDS; i < contents->field_count; i++)
        if (contents->fields[i].components == 1 && contents->fields[i].degree == run->header.degree)
            names[run->scalars.count++] = contents->fields[i].name;
    run->scalars.name = names;
    return 0;
}

static int read_run(aledg_run_file *run, aledg_error *error)
{
    struct aledg_run_source *source = run->source;
    if (aledg_run_layout_find(source->dataset, &source->layout, &source->pool, error)) return -1;
    run->name = source->dataset->name;
    run->dimension = (int)source->layout.dimension;
    run->cells = (aledg_global)source->layout.cells;
    run->nodes = (int)source->layout.nodes;
    run->pressure_nodes = (int)source->layout.pressure_nodes;
    if (read_header(run, error) || list_scalars(run, error) || count_frames(run, error)) return -1;
    return count_records(run, error);
}

aledg_run_file *aledg_run_adopt(aledg_dataset *dataset, aledg_error *error)
{
    aledg_pool pool = {0};
    aledg_run_file *run = aledg_pool_get(&pool, 1, sizeof *run);
    struct aledg_run_source *source = aledg_pool_get(&pool, 1, sizeof *source);
    if (aledg_pool_check(&pool, error)) {
        aledg_pool_free(&pool);
        aledg_dataset_close(dataset);
        return NULL;
    }
    source->dataset = dataset;
    source->pool = pool;
    run->source = source;
    if (read_run(run, error) == 0) return run;
    aledg_run_close(run);
    return NULL;
}

aledg_run_file *aledg_run_open(const char *path, aledg_error *error)
{
    aledg_dataset *dataset = aledg_dataset_open(path, ALEDG_RUN_FILE, error);
    return dataset ? aledg_run_adopt(dataset, error) : NULL;
}

void aledg_run_close(aledg_run_file *run)
{
    if (!run) return;
    aledg_dataset_close(run->source->dataset);
    aledg_pool pool = run->source->pool;
    aledg_pool_free(&pool);
}

aledg_mesh *aledg_run_read_mesh(const aledg_run_file *run, aledg_error *error)
{
    return aledg_mesh_read(run->source->dataset, error);
}

int aledg_run_read_field(const aledg_run_file *run, int64_t frame, const aledg_field_block *block,
                         aledg_error *error)
{
    if (frame < 0 || frame >= run->frames)
        return aledg_fail(error, "%s: has no frame %" PRId64, run->name, frame);
    return aledg_run_get_field(run->source->dataset, &run->source->layout, frame, block, error);
}

int aledg_run_read_cells(const aledg_run_file *run, int64_t frame, const aledg_cell_block *block,
                         aledg_error *error)
{
    double *const arrays[ALEDG_FLOW_FIELDS] = {block->position, block->velocity, block->pressure};
    for (int field = 0; field < ALEDG_FLOW_FIELDS; field++) {
        const aledg_field_block part = {field, block->first, block->count, arrays[field]};
        if (part.values && aledg_run_read_field(run, frame, &part, error)) return -1;
    }
    return 0;
}

int aledg_run_read_track(const aledg_run_file *run, int index, const aledg_hyperslab *slab,
                         double *values, aledg_error *error)
{
    const int variable = index < 0 ? -1 : run->source->layout.track[index].id;
    const aledg_dataset *dataset = run->source->dataset;
    if (variable >= 0) {
        const int status =
            nc_get_vara_double(dataset->id, variable, slab->start, slab->count, values);
        return aledg_dataset_check(dataset, status, "cannot read", error);
    }
    const size_t size = slab->count[0] * slab->count[1] * slab->count[2] * slab->count[3];
    for (size_t i = 0; i < size; i++) values[i] = NAN;
    return 0;
}

static int read_item(const aledg_run_file *run, int index, int item, int64_t first, int64_t count,
                     double *values, aledg_error *error)
{
    if (first < 0 || count < 0 || count > run->records - first)
        return aledg_fail(error, "%s: has only %" PRId64 " records", run->name, run->records);
    if (count == 0) return 0;
    const aledg_track *track = &run->source->layout.track[index];
    const aledg_hyperslab slab = {{first, item, 0, 0},
                                  {count, 1, track->shape[1], track->shape[2]}};
    return aledg_run_read_track(run, index, &slab, values, error);
}

int aledg_run_read_series(const aledg_run_file *run, aledg_series series, int64_t first,
                          int64_t count, double *values, aledg_error *error)
{
    return read_item(run, (int)series, 0, first, count, values, error);
}

int aledg_run_read_group(const aledg_run_file *run, aledg_group group, int item, int64_t first,
                         int64_t count, double *values, aledg_error *error)
{
    return read_item(run, ALEDG_SERIES_COUNT + (int)group, item, first, count, values, error);
}

int aledg_run_read_column(const aledg_run_file *run, int column, int item, int64_t first,
                          int64_t count, double *values, aledg_error *error)
{
    return read_item(run, ALEDG_FIRST_COLUMN + column, item, first, count, values, error);
}

aledg_cell_block aledg_run_block(const aledg_run_file *run, aledg_pool *pool)
{
    enum { BLOCK_VALUES = 1 << 16 };
    const size_t values = (size_t)run->dimension * run->nodes;
    const aledg_global most = (aledg_global)(BLOCK_VALUES / values);
    aledg_cell_block block = {.count = run->cells < most ? run->cells : most};
    block.position = aledg_pool_get(pool, block.count * values, sizeof(double));
    block.velocity = aledg_pool_get(pool, block.count * values, sizeof(double));
    block.pressure = aledg_pool_get(pool, block.count * run->pressure_nodes, sizeof(double));
    return block;
}

bool aledg_run_next_block(const aledg_run_file *run, aledg_cell_block *block)
{
    block->first += block->count;
    if (block->count > run->cells - block->first) block->count = run->cells - block->first;
    return block->count > 0;
}
