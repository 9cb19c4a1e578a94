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
} probe_set;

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
    }
    return 0;
}

int aledg_probe_frame(const aledg_run_file *run, int64_t frame, aledg_probe_point *points,
                      size_t count, aledg_error *error)
{
    for (size_t i = 0; i < count; i++) {
        points[i].distance = INFINITY;
        for (int c = 0; c < ALEDG_PROBE_VALUES; c++) points[i].value[c] = NAN;
    }
    probe_set set = {aledg_element_of(run->dimension, run->header.degree), points, count};
    return aledg_visit_frame(run, frame, probe_cell, &set, error);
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

int aledg_write_probes(const aledg_run_file *run, aledg_frames frames, aledg_probe_point *points,
                       size_t count, FILE *stream, aledg_error *error)
{
    aledg_table_write_header(stream, "time x y z u v w p");
    for (int64_t frame = frames.first; frame < frames.end; frame++) {
        if (aledg_probe_frame(run, frame, points, count, error)) return -1;
        for (size_t i = 0; i < count; i++) {
            double row[4 + ALEDG_PROBE_VALUES] = {run->frame_time[frame]};
            memcpy(&row[1], points[i].point, sizeof points[i].point);
            memcpy(&row[4], points[i].value, sizeof points[i].value);
            aledg_table_write_row(stream, row, 4 + ALEDG_PROBE_VALUES, NULL);
        }
    }
    return 0;
}
