#include "post/mean_run.h"

#include "base/text.h"
#include "post/mean_series.h"

#include <stdlib.h>
#include <string.h>

/* The fields come in this order: the flow's, the further means, the covariances, the walls'. A
 * field's index is its place in its own list. */
typedef struct {
    aledg_mean_reader *reader;
    aledg_registry contents;
    int first_covariance, first_wall;
    aledg_measures measures;
    double *values, *part; /* of a block */
} mean_run;

static void add_field(mean_run *job, const char *name, const char *meaning, int index)
{
    aledg_register_field(
        &job->contents,
        &(aledg_frame_field){name, meaning, 1, job->reader->run->header.degree, .index = index});
}

static void list_fields(mean_run *job)
{
    const aledg_averaged *list = &job->reader->list;
    const aledg_registry *given = job->reader->run->header.contents;
    for (int i = 0; i < ALEDG_FLOW_FIELDS; i++)
        aledg_register_field(&job->contents, &given->fields[i]);
    for (int i = ALEDG_MEAN_PRESSURE + 1; i < list->count; i++)
        add_field(job, list->name[i], ALEDG_MEAN_MEANING, i);
    job->first_covariance = job->contents.field_count;
    for (int i = 0; i < list->pair_count; i++)
        add_field(job, aledg_covariance_name(list, i).text, ALEDG_COVARIANCE_MEANING, i);
    job->first_wall = job->contents.field_count;
    for (int i = 0, wall; (wall = aledg_find_field(given, aledg_wall_mean_name(i).text)) >= 0; i++)
        aledg_register_field(&job->contents, &given->fields[wall]);
}

static int read_velocity(const mean_run *job, aledg_error *error)
{
    const size_t d = job->reader->run->dimension, nodes = job->reader->run->nodes;
    for (size_t axis = 0; axis < d; axis++) {
        if (aledg_read_mean(job->reader, (int)axis, job->part, error)) return -1;
        for (aledg_global cell = 0; cell < job->reader->block.count; cell++)
            memcpy(job->values + (cell * d + axis) * nodes, job->part + cell * nodes,
                   nodes * sizeof *job->part);
    }
    return 0;
}

static int read_pressure(const mean_run *job, aledg_error *error)
{
    const aledg_mean_reader *reader = job->reader;
    const int degree = reader->run->header.degree;
    if (aledg_read_mean(reader, ALEDG_MEAN_PRESSURE, job->part, error)) return -1;
    aledg_transform_block(reader, reader->to_pressure, degree, degree + 1, job->part, job->values);
    return 0;
}

static int read_field(const mean_run *job, int number, aledg_error *error)
{
    const aledg_frame_field *field = &job->contents.fields[number];
    if (number == ALEDG_POSITION_FIELD)
        return aledg_read_mean_position(job->reader, job->values, error);
    if (number == ALEDG_VELOCITY_FIELD) return read_velocity(job, error);
    if (number == ALEDG_PRESSURE_FIELD) return read_pressure(job, error);
    if (number < job->first_covariance)
        return aledg_read_mean(job->reader, field->index, job->values, error);
    if (number < job->first_wall)
        return aledg_read_covariance(job->reader, field->index, job->values, error);
    return aledg_read_mean_field(job->reader, field->name, job->values, error);
}

static int write_contents(mean_run *job, aledg_run_writer *writer, aledg_error *error)
{
    aledg_mean_reader *reader = job->reader;
    for (int step = 0; step < 2; step++) {
        job->measures.step = step;
        job->measures.time = step ? reader->window.end : reader->window.start;
        if (aledg_run_write_step(writer, &job->measures, 0, error)) return -1;
    }
    for (int field = 0; field < job->contents.field_count; field++) do {
            const aledg_field_block block = {field, reader->block.first, reader->block.count,
                                             job->values};
            if (read_field(job, field, error) || aledg_run_write_field(writer, &block, error))
                return -1;
        } while (aledg_next_mean_block(reader));
    return aledg_run_end_frame(writer, reader->window.end, error);
}

static aledg_run_writer *create(const mean_run *job, const char *path, const char *command,
                                aledg_error *error)
{
    aledg_run_header header = job->reader->run->header;
    aledg_mesh *mesh = aledg_run_read_mesh(job->reader->run, error);
    aledg_buffer history = {0};
    aledg_buffer_add(&history, "%s\n%s", header.history, command);
    header.mesh = mesh;
    header.history = history.text;
    header.identifier = NULL;
    header.frames = 1;
    header.contents = &job->contents;
    aledg_run_writer *writer = mesh && aledg_buffer_check(&history, error) == 0
                                   ? aledg_run_create(path, &header, error)
                                   : NULL;
    free(history.text);
    aledg_mesh_free(mesh);
    return writer;
}

static int write_run(mean_run *job, const char *path, const char *command, aledg_error *error)
{
    list_fields(job);
    if (aledg_average_series(job->reader->run, &job->reader->window, &job->measures, &job->contents,
                             error))
        return -1;
    aledg_run_writer *writer = create(job, path, command, error);
    if (!writer) return -1;
    aledg_error lesser;
    const int status = write_contents(job, writer, error);
    return aledg_run_finish(writer, status == 0, status ? &lesser : error) ? -1 : status;
}

int aledg_write_mean_run(aledg_mean_reader *reader, const char *path, const char *command,
                         aledg_error *error)
{
    aledg_pool pool = {0};
    mean_run job = {reader, .contents = {.pool = &pool},
                    .values = aledg_mean_block_room(reader, &pool),
                    .part = aledg_mean_block_room(reader, &pool)};
    const int status = write_run(&job, path, command, error);
    aledg_pool_free(&pool);
    return status;
}
