#include "post/mean_planes.h"

#include "post/levels.h"

#include <stdlib.h>

enum { USUAL_PLANES = 101 };

typedef struct {
    const aledg_mean_reader *reader;
    aledg_rule rule;
    aledg_planes *planes;
    double *at_points;
    double lowest, highest, slack;
} survey;

static void add_cell(survey *s, const double *nodal)
{
    const aledg_mean_reader *reader = s->reader;
    const int d = reader->run->dimension, size = s->rule.size;
    const double *const matrices[3] = {reader->to_points, reader->to_points, reader->to_points};
    aledg_tensor_product(d, size, size, matrices, nodal, s->at_points, reader->work);
    const aledg_cell_levels cell = aledg_levels_of(d, &s->rule, s->at_points);
    aledg_planes *planes = s->planes;
    planes->is_layered &= cell.is_layered;
    planes->level[planes->count++] = cell.lowest;
    planes->level[planes->count++] = cell.highest;
    for (int i = 0; i < size; i++) planes->level[planes->count++] = cell.level[i * cell.stride];
    s->lowest = fmin(s->lowest, cell.lowest);
    s->highest = fmax(s->highest, cell.highest);
    s->slack = fmin(s->slack, cell.slack);
}

static int compare_levels(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static void keep_distinct(aledg_planes *planes, double slack)
{
    qsort(planes->level, planes->count, sizeof *planes->level, compare_levels);
    size_t kept = 0;
    for (size_t i = 0; i < planes->count; i++)
        if (kept == 0 || planes->level[i] > planes->level[kept - 1] + slack)
            planes->level[kept++] = planes->level[i];
    planes->count = kept;
}

static void space_evenly(const survey *s, size_t count)
{
    s->planes->count = count;
    for (size_t i = 0; i < count; i++)
        s->planes->level[i] =
            s->lowest + (s->highest - s->lowest) * (double)i / (double)(count - 1);
}

int aledg_choose_planes(aledg_mean_reader *reader, int axis, int wanted, aledg_planes *planes,
                        aledg_pool *pool, aledg_error *error)
{
    const aledg_run_file *run = reader->run;
    const size_t room = run->cells * (run->header.degree + 3) + wanted + USUAL_PLANES;
    *planes = (aledg_planes){0, aledg_pool_get(pool, room, sizeof(double)), true};
    survey s = {reader,   aledg_gauss(run->header.degree + 1),
                planes,   aledg_pool_get(pool, run->nodes, sizeof(double)),
                INFINITY, -INFINITY,
                INFINITY};
    double *position = aledg_mean_block_room(reader, pool);
    if (aledg_pool_check(pool, error)) return -1;
    do {
        if (aledg_read_mean_position(reader, position, error)) return -1;
        for (aledg_global cell = 0; cell < reader->block.count; cell++)
            add_cell(&s, position + (cell * run->dimension + axis) * run->nodes);
    } while (aledg_next_mean_block(reader));
    if (wanted == 0 && planes->is_layered)
        keep_distinct(planes, s.slack);
    else
        space_evenly(&s, wanted ? wanted : USUAL_PLANES);
    for (size_t i = 0; i < planes->count; i++)
        if (fabs(planes->level[i]) < 1e-6 * s.slack) planes->level[i] = 0;
    return 0;
}

size_t aledg_first_plane(const aledg_planes *planes, double level)
{
    size_t low = 0;
    for (size_t high = planes->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (planes->level[middle] < level)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
