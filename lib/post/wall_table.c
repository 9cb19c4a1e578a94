#include "post/wall_table.h"

#include "base/table.h"
#include "post/boundary_faces.h"
#include "post/wall_values.h"

/* A row has the time, the values of the wall, and in 2D the length along the curve. */
enum { TIME, WALL, AREA = WALL + ALEDG_WALL_AREA, FIXED = WALL + ALEDG_WALL_SCALARS };

typedef struct {
    const aledg_run_file *run;
    const aledg_problem *problem;
    aledg_element element;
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
    const int d = s->element.dimension, i = point % s->rule.size, j = point / s->rule.size;
    double xi[3];
    aledg_place_on_face(d, face, s->rule.point[i], s->rule.point[j], xi);
    aledg_wall_values(&s->element, s->problem, cell, face, xi, row + WALL);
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

static void write_table(const survey *s, FILE *stream)
{
    aledg_table_start_header(stream, "time x y z nx ny nz area p shear_x shear_y shear_z");
    for (int i = 0; i < s->run->scalars.count; i++) {
        char flux[ALEDG_LONGEST_NAME + sizeof "_flux"];
        (void)snprintf(flux, sizeof flux, "%s_flux", s->run->scalars.name[i]);
        aledg_table_add_text(stream, s->run->scalars.name[i]);
        aledg_table_add_text(stream, flux);
    }
    if (s->element.dimension == 2) aledg_table_add_text(stream, "s");
    (void)fputc('\n', stream);
    for (size_t row = 0; row < s->list.count * s->points; row++)
        aledg_table_write_row(stream, s->rows + row * s->columns, s->columns, NULL);
}

static int fill_table(survey *s, const char *name, int64_t frame, aledg_pool *pool,
                      aledg_error *error)
{
    aledg_mesh *mesh = aledg_run_read_mesh(s->run, error);
    const int status =
        mesh ? aledg_list_boundary_faces(mesh, s->problem, name, &s->list, pool, error) : -1;
    aledg_mesh_free(mesh);
    if (status) return -1;
    s->rows = aledg_pool_get(pool, s->list.count * s->points, s->columns * sizeof *s->rows);
    s->starts_curve = aledg_pool_get(pool, s->list.count, sizeof *s->starts_curve);
    if (aledg_pool_check(pool, error) ||
        aledg_visit_scalars(s->run, frame, 0, s->run->scalars.count, visit_cell, s, error))
        return -1;
    if (s->element.dimension == 2) measure_curves(s);
    return 0;
}

int aledg_write_wall_table(const aledg_run_file *run, const aledg_problem *problem,
                           const char *name, int64_t frame, FILE *stream, aledg_error *error)
{
    if (aledg_check_wall_scalars(run, problem, error)) return -1;
    const int size = run->header.degree + 1;
    survey s = {.run = run,
                .problem = problem,
                .element = aledg_element_of(run->dimension, run->header.degree),
                .rule = aledg_gauss(size),
                .points = aledg_power(size, run->dimension - 1),
                .columns = FIXED + 2 * run->scalars.count + (run->dimension == 2),
                .time = run->frame_time[frame]};
    aledg_pool pool = {0};
    const int status = fill_table(&s, name, frame, &pool, error);
    if (status == 0) write_table(&s, stream);
    aledg_pool_free(&pool);
    return status;
}
