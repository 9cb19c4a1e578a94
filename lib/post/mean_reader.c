/* A frame holds means m and covariances C over all time W since the start. Without the time W1 up
 * to an earlier frame, and with r = W1 / (W - W1), they become
 *
 *     m + r (m - m1),    C + r (C - C1) - r (1 + r) (m - m1) (m - m1)'. */
#include "post/mean_reader.h"

#include <string.h>

static size_t block_nodes(const aledg_mean_reader *reader)
{
    return (size_t)reader->block.count * reader->run->nodes;
}

static double ratio(const aledg_mean_reader *reader)
{
    return reader->window.left_out / reader->window.duration;
}

static int read_frame(const aledg_mean_reader *reader, int64_t frame, const char *name,
                      double *values, aledg_error *error)
{
    aledg_field_block part = {aledg_find_field(reader->run->header.contents, name),
                              reader->block.first, .count = reader->block.count};
    part.values = values;
    if (part.field >= 0) return aledg_run_read_field(reader->run, frame, &part, error);
    return aledg_fail(error, "%s: lacks the field '%s' of its means", reader->run->name, name);
}

int aledg_read_mean_field(const aledg_mean_reader *reader, const char *name, double *values,
                          aledg_error *error)
{
    const aledg_registry *contents = reader->run->header.contents;
    if (read_frame(reader, reader->window.frame, name, values, error)) return -1;
    if (reader->window.left_out == 0) return 0;
    if (read_frame(reader, reader->window.earlier, name, reader->earlier, error)) return -1;
    const int components = contents->fields[aledg_find_field(contents, name)].components;
    for (size_t i = 0; i < components * block_nodes(reader); i++)
        values[i] += ratio(reader) * (values[i] - reader->earlier[i]);
    return 0;
}

int aledg_read_mean_position(const aledg_mean_reader *reader, double *values, aledg_error *error)
{
    const aledg_run_file *run = reader->run;
    if (reader->has_mean_position &&
        aledg_find_field(run->header.contents, ALEDG_MEAN_POSITION) >= 0)
        return aledg_read_mean_field(reader, ALEDG_MEAN_POSITION, values, error);
    return read_frame(reader, reader->window.frame, "position", values, error);
}

void aledg_transform_block(const aledg_mean_reader *reader, const double *matrix, int rows,
                           int columns, const double *in, double *out)
{
    const int d = reader->run->dimension;
    for (aledg_global cell = 0; cell < reader->block.count; cell++)
        aledg_tensor_product(d, rows, columns, (const double *const[3]){matrix, matrix, matrix},
                             in + cell * aledg_power(columns, d), out + cell * aledg_power(rows, d),
                             reader->work);
}

/* In what aledg-mean has written, the means are the fields themselves. */
static int read_plain(const aledg_mean_reader *reader, int quantity, double *values,
                      aledg_error *error)
{
    const int degree = reader->run->header.degree, d = reader->run->dimension;
    const size_t nodes = reader->run->nodes;
    if (quantity > ALEDG_MEAN_PRESSURE)
        return read_frame(reader, 0, reader->list.name[quantity], values, error);
    const bool is_pressure = quantity == ALEDG_MEAN_PRESSURE;
    if (read_frame(reader, 0, is_pressure ? "pressure" : "velocity", reader->earlier, error))
        return -1;
    if (is_pressure)
        aledg_transform_block(reader, reader->from_pressure, degree + 1, degree, reader->earlier,
                              values);
    for (aledg_global cell = 0; !is_pressure && cell < reader->block.count; cell++)
        memcpy(values + cell * nodes, reader->earlier + (cell * d + quantity) * nodes,
               nodes * sizeof *values);
    return 0;
}

static bool vanishes(const aledg_mean_reader *reader, int quantity)
{
    return quantity == ALEDG_MEAN_W && reader->run->dimension == 2;
}

int aledg_read_mean(const aledg_mean_reader *reader, int quantity, double *values,
                    aledg_error *error)
{
    memset(values, 0, block_nodes(reader) * sizeof *values);
    if (vanishes(reader, quantity)) return 0;
    if (aledg_find_field(reader->run->header.contents, aledg_mean_name(&reader->list, 0).text) < 0)
        return read_plain(reader, quantity, values, error);
    return aledg_read_mean_field(reader, aledg_mean_name(&reader->list, quantity).text, values,
                                 error);
}

/* m - m1 at the Gauss points, where the run took its products. */
static int read_change(const aledg_mean_reader *reader, int quantity, double *change,
                       aledg_error *error)
{
    const aledg_averaged_name name = aledg_mean_name(&reader->list, quantity);
    const int size = reader->run->header.degree + 1;
    if (read_frame(reader, reader->window.frame, name.text, change, error) ||
        read_frame(reader, reader->window.earlier, name.text, reader->earlier, error))
        return -1;
    for (size_t i = 0; i < block_nodes(reader); i++)
        reader->earlier[i] = change[i] - reader->earlier[i];
    aledg_transform_block(reader, reader->to_points, size, size, reader->earlier, change);
    return 0;
}

int aledg_read_covariance(const aledg_mean_reader *reader, int pair, double *values,
                          aledg_error *error)
{
    const int *of = reader->list.pair[pair], size = reader->run->header.degree + 1;
    double *const *change = reader->change;
    memset(values, 0, block_nodes(reader) * sizeof *values);
    if (vanishes(reader, of[0]) || vanishes(reader, of[1])) return 0;
    if (aledg_read_mean_field(reader, aledg_covariance_name(&reader->list, pair).text, values,
                              error))
        return -1;
    if (reader->window.left_out == 0) return 0;
    if (read_change(reader, of[0], change[0], error) ||
        read_change(reader, of[1], change[1], error))
        return -1;
    for (size_t i = 0; i < block_nodes(reader); i++) change[0][i] *= change[1][i];
    aledg_transform_block(reader, reader->to_nodes, size, size, change[0], change[1]);
    for (size_t i = 0; i < block_nodes(reader); i++)
        values[i] -= ratio(reader) * (1 + ratio(reader)) * change[1][i];
    return 0;
}
