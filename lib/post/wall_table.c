#include "post/wall_table.h"

#include "base/table.h"
#include "post/boundary_faces.h"
#include "post/wall_values.h"

/* A row has the time, the values of the wall, and in 2D the length along the curve. The table has
 * that before the means. */
enum { TIME, WALL, AREA = WALL + ALEDG_WALL_AREA };

typedef struct {
    aledg_walls walls;
    aledg_rule rule;
    aledg_face_list list;
    size_t next; /* of the list */
    int points, columns;
    double time;
    double *rows;       /* [place][point][column] */
    bool *starts_curve; /* [place] */
} survey;

static void fill_row(const survey *s, const aledg_cell_fields *cell, int face, int point,
                     double *row)
{
    const int d = s->walls.element.dimension, i = point % s->rule.size, j = point / s->rule.size;
    double xi[3];
    aledg_place_on_face(d, face, s->rule.point[i], s->rule.point[j], xi);
    aledg_wall_values(&s->walls, cell, face, xi, row + WALL);
    row[TIME] = s->time;
    row[AREA] *= s->rule.weight[i] * (d == 3 ? s->rule.weight[j] : 1);
}

static int visit_cell(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    survey *s = context;
    (void)error;
    for (; s->next < s->list.count && s->list.faces[s->next].cell == cell->index; s->next++) {
        const aledg_listed_face *face = &s->list.faces[s->next];
        s->starts_curve[face->place] = face->starts_curve;
        for (int q = 0; q < s->points; q++)
            fill_row(s, cell, face->face, q, s->rows + (face->place * s->points + q) * s->columns);
    }
    return 0;
}

/* The length up to each point is the integral of the polynomial through the points' speeds. */
static void measure_curves(const survey *s)
{
    const int n = s->rule.size;
    double share[ALEDG_MAX_POINTS][ALEDG_MAX_POINTS] = {{0}}, value[ALEDG_MAX_POINTS];
    for (int i = 0; i < n; i++)
        for (int q = 0; q < n; q++) {
            aledg_lagrange(&s->rule, s->rule.point[i] * s->rule.point[q], value, NULL);
            for (int j = 0; j < n; j++)
                share[i][j] += s->rule.point[i] * s->rule.weight[q] * value[j] / s->rule.weight[j];
        }
    double start = 0, *rows = s->rows;
    for (size_t place = 0; place < s->list.count; place++, rows += n * s->columns) {
        if (s->starts_curve[place]) start = 0;
        for (int i = 0; i < n; i++) {
            double *length = rows + (i + 1) * s->columns - 1;
            *length = start;
            for (int j = 0; j < n; j++) *length += share[i][j] * rows[j * s->columns + AREA];
        }
        for (int j = 0; j < n; j++) start += rows[j * s->columns + AREA];
    }
}

static void write_header(const aledg_walls *walls, FILE *stream)
{
    aledg_table_start_header(stream, "time x y z nx ny nz area p shear_x shear_y shear_z");
    for (int i = 0; i < walls->problem->scalar_count; i++) {
        char flux[ALEDG_LONGEST_NAME + sizeof "_flux"];
        (void)snprintf(flux, sizeof flux, "%s_flux", walls->problem->scalars[i].name);
        aledg_table_add_text(stream, walls->problem->scalars[i].name);
        aledg_table_add_text(stream, flux);
    }
    if (walls->element.dimension == 2) aledg_table_add_text(stream, "s");
    if (walls->problem->has_mean)
        (void)fputs("\tmean_shear_x\tmean_shear_y\tmean_shear_z\tmean_shear\tosi", stream);
    (void)fputc('\n', stream);
}

static void write_table(const survey *s, FILE *stream)
{
    const aledg_walls *walls = &s->walls;
    write_header(walls, stream);
    for (size_t i = 0; i < s->list.count * s->points; i++) {
        const double *row = s->rows + i * s->columns;
        aledg_table_start_row(stream, row, WALL + walls->first_mean);
        if (walls->element.dimension == 2) aledg_table_add_number(stream, row[s->columns - 1]);
        for (int mean = walls->first_mean; mean < walls->size; mean++)
            aledg_table_add_number(stream, row[WALL + mean]);
        (void)fputc('\n', stream);
    }
}

static int fill_table(survey *s, const char *name, aledg_pool *pool, aledg_error *error)
{
    const aledg_walls *walls = &s->walls;
    aledg_mesh *mesh = aledg_run_read_mesh(walls->run, error);
    const int status =
        mesh ? aledg_list_boundary_faces(mesh, walls->problem, name, &s->list, pool, error) : -1;
    aledg_mesh_free(mesh);
    if (status) return -1;
    s->columns = WALL + walls->size + (walls->element.dimension == 2);
    s->rows = aledg_pool_get(pool, s->list.count * s->points, s->columns * sizeof *s->rows);
    s->starts_curve = aledg_pool_get(pool, s->list.count, sizeof *s->starts_curve);
    if (aledg_pool_check(pool, error) || aledg_visit_walls(walls, visit_cell, s, error)) return -1;
    if (walls->element.dimension == 2) measure_curves(s);
    return 0;
}

int aledg_write_wall_table(const aledg_run_file *run, const aledg_problem *problem,
                           const char *name, int64_t frame, FILE *stream, aledg_error *error)
{
    const int size = run->header.degree + 1;
    survey s = {.rule = aledg_gauss(size),
                .points = aledg_power(size, run->dimension - 1),
                .time = run->frame_time[frame]};
    aledg_pool pool = {0};
    int status = aledg_walls_of_run(&s.walls, run, problem, frame, &pool, error);
    if (status == 0) status = fill_table(&s, name, &pool, error);
    if (status == 0) write_table(&s, stream);
    aledg_pool_free(&pool);
    return status;
}
