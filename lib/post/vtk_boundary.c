/* Boundaries are small, so their values are found in one pass over the frame, and held. */
#include "post/boundary_faces.h"
#include "post/vtk.h"
#include "post/vtu.h"
#include "post/wall_values.h"

#include <string.h>

/* A row has the velocity, and then the values of the wall. An array's kind is its place there. */
enum { WALL = 3, FLOW_ARRAYS = 4, MEAN_ARRAYS = 3 };

typedef struct {
    aledg_face_list list;
    size_t first; /* its place among all faces */
    size_t next;  /* of its list */
} boundary;

typedef struct {
    const aledg_vtk_source *source;
    aledg_walls walls;
    const int *order;
    int count, points, columns;
    boundary *boundaries;
    size_t faces;
    int32_t *number; /* [face], of its boundary */
    double *rows;    /* [face][point][column] */
} survey;

/* VTK takes a face's normal from the order of its corners. The own axes of faces 0, 3 and 4 would
 * make it point into the fluid. */
static void fill_face(const survey *s, const aledg_cell_fields *cell, int face, double *row)
{
    const int d = s->walls.element.dimension, size = s->walls.element.nodes.size;
    const bool is_swapped = d == 3 && (face == 0 || face == 3 || face == 4);
    for (int q = 0; q < s->points; q++, row += s->columns) {
        const int index[2] = {s->order[q] % size, s->order[q] / size};
        double xi[3];
        aledg_place_on_face(d, face, index[is_swapped] / (size - 1.0),
                            index[!is_swapped] / (size - 1.0), xi);
        aledg_wall_values(&s->walls, cell, face, xi, row + WALL);
        if (!cell->velocity) continue;
        const aledg_sample sample = aledg_sample_at(&s->walls.element, cell, xi);
        memcpy(row, sample.velocity, sizeof sample.velocity);
    }
}

static int visit_cell(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    (void)error;
    const survey *s = context;
    for (int i = 0; i < s->count; i++)
        for (boundary *b = &s->boundaries[i];
             b->next < b->list.count && b->list.faces[b->next].cell == cell->index; b->next++) {
            const aledg_listed_face *face = &b->list.faces[b->next];
            const size_t place = b->first + face->place;
            s->number[place] = i;
            fill_face(s, cell, face->face, s->rows + place * s->points * s->columns);
        }
    return 0;
}

static int fill_rows(survey *s, const aledg_names *names, int64_t frame, aledg_pool *pool,
                     aledg_error *error)
{
    const aledg_vtk_source *source = s->source;
    if (source->run &&
        aledg_walls_of_run(&s->walls, source->run, source->problem, frame, pool, error))
        return -1;
    s->columns = WALL + s->walls.size;
    s->boundaries = aledg_pool_get(pool, s->count, sizeof *s->boundaries);
    if (aledg_pool_check(pool, error)) return -1;
    for (int i = 0; i < s->count; i++) {
        if (aledg_list_boundary_faces(source->mesh, source->problem, names->name[i],
                                      &s->boundaries[i].list, pool, error))
            return -1;
        s->boundaries[i].first = s->faces;
        s->faces += s->boundaries[i].list.count;
    }
    s->number = aledg_pool_get(pool, s->faces, sizeof *s->number);
    s->rows = aledg_pool_get(pool, s->faces * s->points, s->columns * sizeof *s->rows);
    if (aledg_pool_check(pool, error)) return -1;
    if (!source->run) return aledg_visit_mesh(source->mesh, visit_cell, s, error);
    return aledg_visit_walls(&s->walls, visit_cell, s, error);
}

static int write_array(void *context, const aledg_vtu_array *array, FILE *stream,
                       aledg_error *error)
{
    (void)error;
    const survey *s = context;
    const int column = array->kind == ALEDG_VTU_POINTS ? WALL + ALEDG_WALL_POSITION : array->kind;
    for (size_t row = 0; row < s->faces * s->points; row++)
        (void)fwrite(s->rows + row * s->columns + column, sizeof(double), array->components,
                     stream);
    return 0;
}

/* A scalar may have the plain name, but has no space in its own. */
static const char *free_name(const aledg_walls *walls, const char *spaced)
{
    const char *plain = strchr(spaced, ' ') + 1;
    return aledg_find_name(&walls->run->scalars, plain) < 0 ? plain : spaced;
}

static void list_means(const aledg_walls *walls, aledg_vtu_array array[MEAN_ARRAYS])
{
    const int first = WALL + walls->first_mean;
    array[0] =
        (aledg_vtu_array){free_name(walls, "wall mean_shear_vector"), 3, first + ALEDG_MEAN_SHEAR};
    array[1] =
        (aledg_vtu_array){free_name(walls, "wall mean_shear"), 1, first + ALEDG_MEAN_MAGNITUDE};
    array[2] = (aledg_vtu_array){free_name(walls, "wall osi"), 1, first + ALEDG_SHEAR_INDEX};
}

static int list_arrays(const aledg_walls *walls, aledg_vtu *grid, aledg_pool *pool,
                       aledg_error *error)
{
    const aledg_problem *problem = walls->problem;
    grid->count = FLOW_ARRAYS + 2 * problem->scalar_count + (problem->has_mean ? MEAN_ARRAYS : 0);
    aledg_vtu_array *array = aledg_pool_get(pool, grid->count, sizeof *array);
    grid->array = array;
    if (aledg_pool_check(pool, error)) return -1;
    *array++ = (aledg_vtu_array){"velocity", 3, 0};
    *array++ = (aledg_vtu_array){"pressure", 1, WALL + ALEDG_WALL_PRESSURE};
    *array++ = (aledg_vtu_array){free_name(walls, "wall shear"), 3, WALL + ALEDG_WALL_SHEAR};
    *array++ = (aledg_vtu_array){free_name(walls, "wall normal"), 3, WALL + ALEDG_WALL_NORMAL};
    for (int i = 0; i < problem->scalar_count; i++) {
        char flux[ALEDG_LONGEST_NAME + sizeof "_flux"];
        (void)snprintf(flux, sizeof flux, "%s_flux", problem->scalars[i].name);
        const int column = WALL + ALEDG_WALL_SCALARS + 2 * i;
        *array++ = (aledg_vtu_array){problem->scalars[i].name, 1, column};
        *array++ = (aledg_vtu_array){aledg_pool_string(pool, flux), 1, column + 1};
    }
    if (problem->has_mean) list_means(walls, array);
    return aledg_pool_check(pool, error);
}

int aledg_write_vtk_boundaries(const aledg_vtk_source *source, int64_t frame,
                               const aledg_names *names, FILE *stream, aledg_error *error)
{
    static const aledg_vtu_array normal = {"normal", 3, WALL + ALEDG_WALL_NORMAL};
    const int d = source->mesh->dimension, degree = aledg_vtk_degree(source);
    aledg_pool pool = {0};
    survey s = {.source = source,
                .walls = aledg_walls_of_mesh(source->mesh),
                .order = aledg_vtu_order(d - 1, degree, &pool),
                .count = names->count,
                .points = aledg_power(degree + 1, d - 1)};
    aledg_vtu grid = {.dimension = d - 1,
                      .degree = degree,
                      .time = aledg_vtk_time(source, frame),
                      .count = 1,
                      .array = &normal,
                      .write = write_array,
                      .context = &s};
    int status = fill_rows(&s, names, frame, &pool, error);
    if (status == 0 && source->run) status = list_arrays(&s.walls, &grid, &pool, error);
    grid.cells = (int64_t)s.faces;
    grid.label[0] = (aledg_vtu_label){"boundary", s.number, *names};
    if (status == 0) status = aledg_write_vtu(&grid, stream, error);
    aledg_pool_free(&pool);
    return status;
}
