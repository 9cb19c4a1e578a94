/* Going on with a run: in place, or in a copy. A kill at any point leaves a run that can be
 * resumed again from the same step. */
#include "file/run_layout.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

/* What stays of the old run, and the header of the new one. */
typedef struct {
    const char *path;
    const aledg_run_file *old;
    aledg_run_header header;
    aledg_registry contents;
    int64_t frames;
    size_t records;
} plan;

/* netCDF has no call that drops records. In CDF-5 their count is the big-endian 64-bit integer
 * behind the four magic bytes, and what lies past the counted records is ignored. */
static int set_record_count(const char *path, uint64_t records, aledg_error *error)
{
    unsigned char bytes[8];
    for (int i = 0; i < 8; i++) bytes[i] = (unsigned char)(records >> (56 - 8 * i));
    const int file = open(path, O_WRONLY | O_CLOEXEC);
    const bool written = file >= 0 && pwrite(file, bytes, sizeof bytes, 4) == sizeof bytes;
    if (!written) aledg_error_set(error, "%s: cannot drop later steps: %s", path, strerror(errno));
    if (file >= 0) (void)close(file);
    return written ? 0 : -1;
}

/* The texts fit the header's spare room, so leaving define mode moves no data. */
static int set_texts(aledg_dataset *dataset, const aledg_run_header *header, aledg_error *error)
{
    if (aledg_dataset_check(dataset, nc_redef(dataset->id), "cannot change the header", error) ||
        aledg_dataset_set_text(dataset, "case", header->case_text, error) ||
        aledg_dataset_set_text(dataset, "history", header->history, error))
        return -1;
    return aledg_dataset_check(dataset, nc_enddef(dataset->id), "cannot change the header", error);
}

static int cut_back(aledg_dataset *dataset, const plan *what, aledg_error *error)
{
    const aledg_run_layout *layout = &what->old->source->layout;
    if (aledg_run_mark(dataset, false, error) || set_texts(dataset, &what->header, error) ||
        aledg_run_clear_frames(dataset, layout->time, what->frames, layout->frames, error) ||
        aledg_dataset_sync(dataset, false, error))
        return -1;
    return set_record_count(what->path, what->records, error);
}

static aledg_run_writer *resume_in_place(const plan *what, aledg_error *error)
{
    aledg_dataset *dataset = aledg_dataset_update(what->path, ALEDG_RUN_FILE, error);
    if (!dataset) return NULL;
    const int status = cut_back(dataset, what, error);
    aledg_dataset_close(dataset); /* netCDF reads the new count only on opening. */
    dataset = status ? NULL : aledg_dataset_update(what->path, ALEDG_RUN_FILE, error);
    aledg_run_writer *writer =
        dataset ? aledg_run_writer_attach(dataset, &what->contents, error) : NULL;
    if (!writer) return NULL;
    writer->frames = what->frames;
    writer->records = what->records;
    if (aledg_run_blank_later_frames(writer, error) == 0) return writer;
    aledg_run_writer_abandon(writer);
    return NULL;
}

static int copy_frame(const aledg_run_file *old, int64_t frame, aledg_cell_block block,
                      aledg_run_writer *writer, aledg_error *error)
{
    do {
        for (int field = 0; field < old->header.contents->field_count; field++) {
            /* No field is larger than the position. */
            const aledg_field_block part = {field, block.first, block.count, block.position};
            if (aledg_run_read_field(old, frame, &part, error) ||
                aledg_run_write_field(writer, &part, error))
                return -1;
        }
    } while (aledg_run_next_block(old, &block));
    return aledg_run_end_frame(writer, old->frame_time[frame], error);
}

static int copy_frames(const plan *what, aledg_run_writer *writer, aledg_error *error)
{
    const aledg_cell_block block = aledg_run_block(what->old, what->contents.pool);
    int status = aledg_pool_check(what->contents.pool, error);
    for (int64_t frame = 0; status == 0 && frame < what->frames; frame++)
        status = copy_frame(what->old, frame, block, writer, error);
    return status;
}

static int copy_records(const plan *what, aledg_run_writer *writer, aledg_error *error)
{
    while (writer->records < what->records) {
        const size_t left = what->records - writer->records;
        writer->pending = left < writer->capacity ? left : writer->capacity;
        for (int t = 0; t < writer->layout.tracks; t++) {
            const aledg_track *track = &writer->layout.track[t];
            const aledg_hyperslab slab = aledg_track_slab(track, writer->records, writer->pending);
            const int source = t < what->old->source->layout.tracks ? t : -1;
            if (aledg_run_read_track(what->old, source, &slab, writer->buffer[t], error)) return -1;
        }
        if (aledg_run_writer_flush(writer, error)) return -1;
    }
    return 0;
}

static aledg_run_writer *resume_in_copy(const plan *what, aledg_error *error)
{
    aledg_mesh *mesh = aledg_run_read_mesh(what->old, error);
    if (!mesh) return NULL;
    aledg_run_header header = what->header;
    header.mesh = mesh;
    aledg_run_writer *writer = aledg_run_writer_start(what->path, &header, error);
    aledg_mesh_free(mesh);
    if (!writer) return NULL;
    if (copy_frames(what, writer, error) || copy_records(what, writer, error) ||
        aledg_run_sync(writer, error) || aledg_dataset_publish(writer->dataset, error)) {
        aledg_run_writer_abandon(writer);
        return NULL;
    }
    return writer;
}

static bool has_all_series(const aledg_run_layout *layout)
{
    for (int series = 0; series < ALEDG_SERIES_COUNT; series++)
        if (layout->track[series].id < 0) return false;
    return true;
}

/* netCDF pads each text to a multiple of four bytes. */
static size_t text_bytes(const aledg_run_header *header)
{
    return 4 * ((strlen(header->case_text) + 3) / 4 + (strlen(header->history) + 3) / 4);
}

/* netCDF pads a file that is cut short with zeros, so such a file is never written to. */
static bool fits_in_place(const plan *what)
{
    const struct aledg_run_source *source = what->old->source;
    const size_t room = text_bytes(&what->old->header) + aledg_dataset_header_room(source->dataset);
    int format = 0;
    return !source->is_cut && has_all_series(&source->layout) &&
           what->contents.column_count == source->layout.contents.column_count &&
           what->header.frames == what->old->header.frames &&
           nc_inq_format(source->dataset->id, &format) == NC_NOERR && format == NC_FORMAT_CDF5 &&
           text_bytes(&what->header) <= room;
}

static int check_fields(const aledg_run_file *old, const aledg_registry *given, aledg_error *error)
{
    const aledg_registry *own = old->header.contents;
    bool agree = own->field_count == given->field_count;
    for (int i = 0; agree && i < own->field_count; i++)
        agree = strcmp(own->fields[i].name, given->fields[i].name) == 0 &&
                own->fields[i].components == given->fields[i].components &&
                own->fields[i].degree == given->fields[i].degree;
    return agree ? 0 : aledg_fail(error, "%s: its fields are not those of its case", old->name);
}

/* The old columns keep their places, and new ones follow. */
static int merge_contents(plan *what, const aledg_registry *given, aledg_error *error)
{
    const aledg_registry *old = what->old->header.contents;
    aledg_registry *merged = &what->contents;
    if (check_fields(what->old, given, error)) return -1;
    for (int i = 0; i < old->field_count; i++) aledg_register_field(merged, &old->fields[i]);
    for (int i = 0; i < old->column_count; i++) {
        const int same = aledg_find_column(given, old->columns[i].scope, old->columns[i].name);
        aledg_register_column(merged, same < 0 ? &old->columns[i] : &given->columns[same]);
    }
    for (int i = 0; i < given->column_count; i++) {
        const aledg_column *column = &given->columns[i];
        if (aledg_find_column(old, column->scope, column->name) < 0 &&
            aledg_scope_items(what->old->source->dataset, column->scope) > 0)
            aledg_register_column(merged, column);
    }
    what->header.contents = merged;
    return aledg_pool_check(merged->pool, error);
}

static int make_plan(plan *what, const aledg_run_restart *restart, aledg_error *error)
{
    const aledg_run_file *old = what->old;
    if (old->source->dataset->is_stream)
        return aledg_fail(error, "%s: only a run in a file can be resumed", old->name);
    if (restart->step < 0 || restart->step >= old->records)
        return aledg_fail(error, "%s: is cut short: it lacks step %" PRId64 ", where it goes on",
                          old->name, restart->step);
    what->records = (size_t)restart->step + 1;
    while (what->frames < old->frames && old->frame_time[what->frames] <= restart->time)
        what->frames++;
    what->header = old->header;
    if (restart->frames > old->header.frames) what->header.frames = restart->frames;
    if (restart->case_text) what->header.case_text = restart->case_text;
    if (restart->history) what->header.history = restart->history;
    return merge_contents(what, restart->contents ? restart->contents : old->header.contents,
                          error);
}

aledg_run_writer *aledg_run_resume(const char *path, const aledg_run_restart *restart,
                                   aledg_error *error)
{
    aledg_run_file *old = aledg_run_open(path, error);
    if (!old) return NULL;
    aledg_pool pool = {0};
    plan what = {.path = path, .old = old, .contents = {.pool = &pool}};
    aledg_run_writer *writer = NULL;
    if (make_plan(&what, restart, error) == 0)
        writer =
            fits_in_place(&what) ? resume_in_place(&what, error) : resume_in_copy(&what, error);
    aledg_pool_free(&pool);
    aledg_run_close(old);
    return writer;
}
