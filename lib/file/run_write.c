#include "file/run_layout.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>

enum { BUFFER_VALUES = 1 << 15, IDENTIFIER_SIZE = 33 };

static const double flush_interval = 0.5; /* seconds */

static double seconds_now(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int make_identifier(char identifier[IDENTIFIER_SIZE], aledg_error *error)
{
    uint64_t bits[2];
    if (getentropy(bits, sizeof bits))
        return aledg_fail(error, "cannot make the run's identifier: %s", strerror(errno));
    (void)snprintf(identifier, IDENTIFIER_SIZE, "%016" PRIx64 "%016" PRIx64, bits[0], bits[1]);
    return 0;
}

void aledg_run_writer_abandon(aledg_run_writer *writer)
{
    if (!writer) return;
    aledg_dataset_close(writer->dataset);
    aledg_pool pool = writer->pool;
    aledg_pool_free(&pool);
}

static void bind_columns(const aledg_registry *own, const aledg_registry *given)
{
    for (int i = 0; i < own->column_count; i++) {
        aledg_column *column = &own->columns[i];
        const int source = aledg_find_column(given, column->scope, column->name);
        if (source < 0) continue;
        column->values = given->columns[source].values;
        column->stride = given->columns[source].stride;
    }
}

static int prepare(aledg_run_writer *writer, const aledg_registry *contents, aledg_error *error)
{
    if (aledg_run_layout_find(writer->dataset, &writer->layout, &writer->pool, error)) return -1;
    bind_columns(&writer->layout.contents, contents);
    writer->identifier = aledg_dataset_text(writer->dataset, "identifier", error);
    if (!writer->identifier) return -1;
    size_t width = ALEDG_SERIES_COUNT;
    for (int t = ALEDG_SERIES_COUNT; t < writer->layout.tracks; t++)
        width += aledg_track_width(&writer->layout.track[t]);
    writer->capacity = BUFFER_VALUES / width + 1;
    writer->buffer = aledg_pool_get(&writer->pool, writer->layout.tracks, sizeof *writer->buffer);
    for (int t = 0; writer->buffer && t < writer->layout.tracks; t++)
        writer->buffer[t] = aledg_pool_get(
            &writer->pool, writer->capacity * aledg_track_width(&writer->layout.track[t]),
            sizeof(double));
    writer->staged = aledg_pool_get(&writer->pool, ALEDG_STAGED_VALUES, sizeof(double));
    return aledg_pool_check(&writer->pool, error);
}

aledg_run_writer *aledg_run_writer_attach(aledg_dataset *dataset, const aledg_registry *contents,
                                          aledg_error *error)
{
    aledg_pool pool = {0};
    aledg_run_writer *writer = aledg_pool_get(&pool, 1, sizeof *writer);
    if (!writer) {
        aledg_pool_explain(&pool, error);
        aledg_dataset_close(dataset);
        return NULL;
    }
    *writer = (aledg_run_writer){.dataset = dataset, .flushed = seconds_now(), .pool = pool};
    if (prepare(writer, contents, error) == 0) return writer;
    aledg_run_writer_abandon(writer);
    return NULL;
}

aledg_run_writer *aledg_run_writer_start(const char *path, const aledg_run_header *header,
                                         aledg_error *error)
{
    aledg_dataset *dataset = aledg_dataset_create(path, ALEDG_RUN_FILE, error);
    if (!dataset) return NULL;
    if (aledg_run_layout_define(dataset, header, error) == 0)
        return aledg_run_writer_attach(dataset, header->contents, error);
    aledg_dataset_close(dataset);
    return NULL;
}

aledg_run_writer *aledg_run_create(const char *path, const aledg_run_header *header,
                                   aledg_error *error)
{
    char identifier[IDENTIFIER_SIZE];
    aledg_run_header identified = *header;
    if (!header->identifier) {
        if (make_identifier(identifier, error)) return NULL;
        identified.identifier = identifier;
    }
    aledg_run_writer *writer = aledg_run_writer_start(path, &identified, error);
    if (!writer || aledg_dataset_publish(writer->dataset, error) == 0) return writer;
    aledg_run_writer_abandon(writer);
    return NULL;
}

const char *aledg_run_writer_identifier(const aledg_run_writer *writer)
{
    return writer->identifier;
}

bool aledg_run_writer_is_stream(const aledg_run_writer *writer)
{
    return writer->dataset->is_stream;
}

int64_t aledg_run_writer_frames(const aledg_run_writer *writer)
{
    return writer->frames;
}

/* The record count in the file's header changes only with the sync, when all tracks are there. If a
 * write fails it may change all the same, so the times go last, and readers look for them. */
int aledg_run_writer_flush(aledg_run_writer *writer, aledg_error *error)
{
    if (writer->broken)
        return aledg_fail(error, "%s: an earlier write failed", writer->dataset->name);
    for (int i = 1; writer->pending > 0 && i <= writer->layout.tracks; i++) {
        const int t = (ALEDG_SERIES_TIME + i) % writer->layout.tracks;
        const aledg_track *track = &writer->layout.track[t];
        if (track->id < 0) continue;
        const aledg_hyperslab slab = aledg_track_slab(track, writer->records, writer->pending);
        const int status = nc_put_vara_double(writer->dataset->id, track->id, slab.start,
                                              slab.count, writer->buffer[t]);
        writer->broken = status != NC_NOERR;
        if (aledg_dataset_check(writer->dataset, status, "cannot write the steps", error))
            return -1;
    }
    writer->records += writer->pending;
    writer->pending = 0;
    writer->flushed = seconds_now();
    return aledg_dataset_sync(writer->dataset, false, error);
}

static void buffer_values(aledg_run_writer *writer, int track, const double *values, int stride)
{
    const size_t width = aledg_track_width(&writer->layout.track[track]);
    for (size_t i = 0; i < width; i++)
        writer->buffer[track][writer->pending * width + i] = values ? values[i * stride] : NAN;
}

int aledg_run_write_step(aledg_run_writer *writer, const aledg_measures *measures, double wall,
                         aledg_error *error)
{
    if (writer->pending == writer->capacity && aledg_run_writer_flush(writer, error)) return -1;
    const double series[ALEDG_SERIES_COUNT] = {
        [ALEDG_SERIES_STEP] = (double)measures->step,
        [ALEDG_SERIES_TIME] = measures->time,
        [ALEDG_SERIES_DT] = measures->dt,
        [ALEDG_SERIES_COURANT] = measures->courant,
        [ALEDG_SERIES_ENERGY] = measures->energy,
        [ALEDG_SERIES_ENSTROPHY] = measures->enstrophy,
        [ALEDG_SERIES_VISCOUS] = measures->viscous,
        [ALEDG_SERIES_PRESSURE_ITERATIONS] = measures->iterations.pressure,
        [ALEDG_SERIES_VISCOUS_ITERATIONS] = measures->iterations.viscous,
        [ALEDG_SERIES_PENALTY_ITERATIONS] = measures->iterations.penalty,
        [ALEDG_SERIES_COUPLED_ITERATIONS] = measures->iterations.coupled,
        [ALEDG_SERIES_NEWTON_ITERATIONS] = measures->iterations.newton,
        [ALEDG_SERIES_BODY_ITERATIONS] = measures->iterations.body,
        [ALEDG_SERIES_WALL] = wall,
        [ALEDG_SERIES_TIME_ERROR] = measures->time_error};
    const double *const groups[] = {measures->loads, measures->bodies, measures->probes};
    for (int i = 0; i < ALEDG_SERIES_COUNT; i++) buffer_values(writer, i, &series[i], 1);
    for (int i = 0; i < ALEDG_GROUP_COUNT; i++)
        buffer_values(writer, ALEDG_SERIES_COUNT + i, groups[i], 1);
    const aledg_column *columns = writer->layout.contents.columns;
    for (int i = 0; i < writer->layout.contents.column_count; i++)
        buffer_values(writer, ALEDG_FIRST_COLUMN + i, columns[i].values, columns[i].stride);
    writer->pending++;
    if (seconds_now() - writer->flushed < flush_interval) return 0;
    return aledg_run_writer_flush(writer, error);
}

static int check_room(const aledg_run_writer *writer, aledg_error *error)
{
    if ((size_t)writer->frames < writer->layout.frames) return 0;
    return aledg_fail(error, "%s: has room for only %zu frames", writer->dataset->name,
                      writer->layout.frames);
}

int aledg_run_write_field(aledg_run_writer *writer, const aledg_field_block *block,
                          aledg_error *error)
{
    return check_room(writer, error) ? -1 : aledg_run_put_field(writer, block, error);
}

/* The time goes out after the fields, so a reader that sees it finds the whole frame. */
int aledg_run_end_frame(aledg_run_writer *writer, double time, aledg_error *error)
{
    if (check_room(writer, error) || aledg_run_writer_flush(writer, error) ||
        aledg_dataset_write(writer->dataset, writer->layout.time, writer->frames, 1, &time, error))
        return -1;
    writer->frames++;
    return aledg_dataset_sync(writer->dataset, false, error);
}

int aledg_run_sync(aledg_run_writer *writer, aledg_error *error)
{
    if (aledg_run_writer_flush(writer, error)) return -1;
    return aledg_dataset_sync(writer->dataset, true, error);
}

int aledg_run_finish(aledg_run_writer *writer, bool complete, aledg_error *error)
{
    if (!writer) return 0;
    int status = aledg_run_writer_flush(writer, error);
    if (status == 0) status = aledg_run_mark(writer->dataset, complete, error);
    if (status == 0) {
        status = aledg_dataset_commit(writer->dataset, error);
        writer->dataset = NULL;
    }
    aledg_run_writer_abandon(writer);
    return status;
}
