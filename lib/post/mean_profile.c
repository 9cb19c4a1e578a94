/* A plane's covariance is about the plane's own mean: that over time at each point, and that of the
 * points' means over the plane. */
#include "post/mean_profile.h"

#include "base/table.h"
#include "post/levels.h"
#include "post/mean_planes.h"
#include "post/sample.h"

#include <string.h>

typedef struct {
    aledg_mean_reader *reader;
    int axis;
    int fields; /* the means, then the covariances */
    aledg_planes planes;
    double *area, *rows;      /* [plane], [plane][field] */
    double *position, **read; /* of a block */
    aledg_lattice lattice;
    double *level, *determinant, *at_points; /* on the lattice; the last [field][point] */
    double *excess;                          /* [field] */
} profile;

/* West's update, as in monitor/moments.h. */
static void add_crossing(const profile *job, const aledg_cell_levels *cell,
                         const aledg_crossing *crossing, size_t plane)
{
    const aledg_averaged *list = &job->reader->list;
    const double area = crossing->weight * aledg_at_crossing(cell, crossing, job->determinant);
    job->area[plane] += area;
    const double share = area / job->area[plane];
    double *row = job->rows + plane * job->fields;
    for (int i = 0; i < job->fields; i++) {
        const double *field = job->at_points + (size_t)i * job->lattice.count;
        job->excess[i] = aledg_at_crossing(cell, crossing, field) - row[i];
        row[i] += share * job->excess[i];
    }
    for (int i = 0; i < list->pair_count; i++)
        row[list->count + i] +=
            share * (1 - share) * job->excess[list->pair[i][0]] * job->excess[list->pair[i][1]];
}

static void sample_cell(profile *job, size_t cell)
{
    const aledg_run_file *run = job->reader->run;
    aledg_cell_fields fields = {.position = job->position + cell * run->dimension * run->nodes};
    aledg_lattice_fill(&job->lattice, &fields, ALEDG_WITH_DETERMINANT);
    for (int q = 0; q < job->lattice.count; q++) {
        job->level[q] = job->lattice.sample[q].position[job->axis];
        job->determinant[q] = job->lattice.sample[q].determinant;
    }
    for (int i = 0; i < job->fields; i++) {
        fields.scalars = job->read[i] + cell * run->nodes;
        memcpy(job->at_points + (size_t)i * job->lattice.count,
               aledg_lattice_scalar(&job->lattice, &fields, 0),
               job->lattice.count * sizeof(double));
    }
}

static void add_cell(const profile *job)
{
    const aledg_planes *planes = &job->planes;
    const aledg_cell_levels cell =
        aledg_levels_of(job->reader->run->dimension, &job->lattice.rule, job->level);
    aledg_crossing crossing;
    for (size_t plane = aledg_first_plane(planes, cell.lowest - cell.slack);
         plane < planes->count && planes->level[plane] <= cell.highest + cell.slack; plane++)
        for (int line = 0; line < cell.lines; line++)
            if (aledg_cross_line(&cell, line, planes->level[plane], &crossing))
                add_crossing(job, &cell, &crossing, plane);
}

static int add_block(profile *job, aledg_error *error)
{
    const aledg_mean_reader *reader = job->reader;
    const int means = reader->list.count;
    if (aledg_read_mean_position(reader, job->position, error)) return -1;
    for (int i = 0; i < job->fields; i++)
        if (i < means ? aledg_read_mean(reader, i, job->read[i], error)
                      : aledg_read_covariance(reader, i - means, job->read[i], error))
            return -1;
    for (aledg_global cell = 0; cell < reader->block.count; cell++) {
        sample_cell(job, cell);
        add_cell(job);
    }
    return 0;
}

/* A slanting plane leaves a cell through its sides, which calls for more lines. */
static void allocate(profile *job, aledg_pool *pool)
{
    const aledg_run_file *run = job->reader->run;
    const aledg_element element = aledg_element_of(run->dimension, run->header.degree);
    const aledg_rule rule = aledg_gauss((job->planes.is_layered ? 1 : 2) * element.nodes.size);
    job->lattice = aledg_lattice_of(&element, &rule, pool);
    job->area = aledg_pool_get(pool, job->planes.count, sizeof(double));
    job->rows = aledg_pool_get(pool, job->planes.count, job->fields * sizeof(double));
    job->level = aledg_pool_get(pool, job->lattice.count, sizeof(double));
    job->determinant = aledg_pool_get(pool, job->lattice.count, sizeof(double));
    job->at_points = aledg_pool_get(pool, job->lattice.count, job->fields * sizeof(double));
    job->excess = aledg_pool_get(pool, job->fields, sizeof(double));
    job->position = aledg_mean_block_room(job->reader, pool);
    job->read = (double **)aledg_pool_get(pool, job->fields, sizeof *job->read);
    for (int i = 0; job->read && i < job->fields; i++)
        job->read[i] = aledg_mean_block_room(job->reader, pool);
}

/* Between the Gauss points a variance near 0 can pass below it. */
static void write_row(const profile *job, size_t plane, FILE *stream)
{
    const aledg_averaged *list = &job->reader->list;
    const double *row = job->rows + plane * job->fields;
    aledg_table_start_row(stream, &job->planes.level[plane], 1);
    for (int i = 0; i < list->count; i++) aledg_table_add_number(stream, *row++);
    for (int i = 0; i < list->pair_count; i++, row++)
        aledg_table_add_number(stream, list->pair[i][0] == list->pair[i][1] && *row < 0 ? 0 : *row);
    (void)fputc('\n', stream);
}

static void write_table(const profile *job, FILE *stream)
{
    const aledg_averaged *list = &job->reader->list;
    aledg_table_start_header(stream, (const char[]){(char)('x' + job->axis), '\0'});
    for (int i = 0; i < list->count; i++) aledg_table_add_text(stream, list->name[i]);
    for (int i = 0; i < list->pair_count; i++)
        aledg_table_add_text(stream, aledg_covariance_name(list, i).text);
    (void)fputc('\n', stream);
    for (size_t plane = 0; plane < job->planes.count; plane++)
        if (job->area[plane] > 0) write_row(job, plane, stream);
}

static int fill_rows(profile *job, int planes, aledg_pool *pool, aledg_error *error)
{
    if (aledg_choose_planes(job->reader, job->axis, planes, &job->planes, pool, error)) return -1;
    allocate(job, pool);
    if (aledg_pool_check(pool, error)) return -1;
    do {
        if (add_block(job, error)) return -1;
    } while (aledg_next_mean_block(job->reader));
    return 0;
}

int aledg_write_mean_profile(aledg_mean_reader *reader, int axis, int planes, FILE *stream,
                             aledg_error *error)
{
    if (axis >= reader->run->dimension)
        return aledg_fail(error, "%s: the run is 2D, and has no profile along z",
                          reader->run->name);
    profile job = {reader, axis, .fields = reader->list.count + reader->list.pair_count};
    aledg_pool pool = {0};
    const int status = fill_rows(&job, planes, &pool, error);
    if (status == 0) write_table(&job, stream);
    aledg_pool_free(&pool);
    return status;
}
