#include "post/probe.h"

#include "base/table.h"
#include "mesh/locate.h"
#include "post/sample.h"

#include <math.h>
#include <string.h>

typedef struct {
    aledg_element element;
    aledg_probe_point *points;
    size_t count;
    double *scalars;
    int scalar_count;
} probe_set;

static void probe_scalars(const probe_set *set, const aledg_cell_fields *cell, const double xi[3],
                          size_t point)
{
    const aledg_element *element = &set->element;
    const size_t nodes = aledg_power(element->nodes.size, element->dimension);
    aledg_point_basis basis;
    double slope[3];
    aledg_point_basis_set(&basis, element->dimension, &element->nodes, xi);
    for (int s = 0; s < set->scalar_count; s++)
        set->scalars[point * set->scalar_count + s] =
            aledg_point_value(&basis, cell->scalars + s * nodes, slope);
}

static int probe_cell(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    (void)error;
    const probe_set *set = context;
    const int dimension = set->element.dimension;
    const aledg_rule *nodes = &set->element.nodes;
    const aledg_bounds bounds = aledg_cell_bounds(dimension, nodes->size, cell->position);
    for (aledg_probe_point *probe = set->points; probe < set->points + set->count; probe++) {
        if (probe->distance == 0 || !aledg_bounds_hold(&bounds, dimension, probe->point)) continue;
        double xi[3];
        const double distance = aledg_locate(dimension, nodes, cell->position, probe->point, xi);
        if (distance >= probe->distance) continue;
        const aledg_sample sample = aledg_sample_at(&set->element, cell, xi);
        memcpy(probe->value, sample.velocity, sizeof sample.velocity);
        probe->value[3] = sample.pressure;
        probe->distance = distance;
        if (cell->scalars) probe_scalars(set, cell, xi, probe - set->points);
    }
    return 0;
}

int aledg_probe_frame(const aledg_run_file *run, int64_t frame, aledg_probe_point *points,
                      size_t count, double *scalars, aledg_error *error)
{
    for (size_t i = 0; i < count; i++) {
        points[i].distance = INFINITY;
        for (int c = 0; c < ALEDG_PROBE_VALUES; c++) points[i].value[c] = NAN;
    }
    for (size_t i = 0; i < count * run->scalars.count; i++) scalars[i] = NAN;
    probe_set set = {aledg_element_of(run->dimension, run->header.degree), points, count, scalars,
                     run->scalars.count};
    return aledg_visit_scalars(run, frame, 0, set.scalar_count, probe_cell, &set, error);
}

void aledg_probe_line(const double from[3], const double to[3], aledg_probe_point *points,
                      size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (int axis = 0; axis < 3; axis++) {
            const double step = (to[axis] - from[axis]) * (double)i / (double)(count - 1);
            points[i].point[axis] = i + 1 < count ? from[axis] + step : to[axis];
        }
}

static void write_rows(double time, const aledg_probe_point *points, size_t count,
                       const double *scalars, int scalar_count, FILE *stream)
{
    for (size_t i = 0; i < count; i++) {
        double row[4 + ALEDG_PROBE_VALUES] = {time};
        memcpy(&row[1], points[i].point, sizeof points[i].point);
        memcpy(&row[4], points[i].value, sizeof points[i].value);
        aledg_table_start_row(stream, row, 4 + ALEDG_PROBE_VALUES);
        for (int s = 0; s < scalar_count; s++) aledg_table_add_number(stream, *scalars++);
        (void)fputc('\n', stream);
    }
}

int aledg_write_probes(const aledg_run_file *run, aledg_frames frames, aledg_probe_point *points,
                       size_t count, FILE *stream, aledg_error *error)
{
    aledg_table_start_header(stream, "time x y z u v w p");
    for (int s = 0; s < run->scalars.count; s++) aledg_table_add_text(stream, run->scalars.name[s]);
    (void)fputc('\n', stream);
    aledg_pool pool = {0};
    double *scalars = aledg_pool_get(&pool, count * run->scalars.count, sizeof *scalars);
    int status = aledg_pool_check(&pool, error);
    for (int64_t frame = frames.first; status == 0 && frame < frames.end; frame++) {
        status = aledg_probe_frame(run, frame, points, count, scalars, error);
        if (status == 0)
            write_rows(run->frame_time[frame], points, count, scalars, run->scalars.count, stream);
    }
    aledg_pool_free(&pool);
    return status;
}
