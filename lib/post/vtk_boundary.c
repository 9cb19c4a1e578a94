/* Boundaries are small, so their values are found in one pass over the frame, and held. */
#include "post/boundary_faces.h"
#include "post/vtk.h"
#include "post/vtu.h"
#include "post/wall_values.h"

#include <string.h>

/* A row has the velocity, and then the values of the wall. An array's kind is its place there. */
enum { WALL = 3, FLOW_ARRAYS = 4 };

typedef struct {
    aledg_face_list list;
    size_t first; /* its place among all faces */
    size_t next;  /* of its list */
} boundary;

typedef struct {
    const aledg_vtk_source *source;
    aledg_element element;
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
    const int d = s->element.dimension, size = s->element.nodes.size;
    const bool is_swapped = d == 3 && (face == 0 || face == 3 || face == 4);
    for (int q = 0; q < s->points; q++, row += s->columns) {
        const int index[2] = {s->order[q] % size, s->order[q] / size};
        double xi[3];
        aledg_place_on_face(d, face, index[is_swapped] / (size - 1.0),
                            index[!is_swapped] / (size - 1.0), xi);
        aledg_wall_values(&s->element, s->source->problem, cell, face, xi, row + WALL);
        if (!cell->velocity) continue;
        const aledg_sample sample = aledg_sample_at(&s->element, cell, xi);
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
    if (aledg_check_wall_scalars(source->run, source->problem, error)) return -1;
    return aledg_visit_scalars(source->run, frame, 0, source->run->scalars.count, visit_cell, s,
                               error);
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

/* A scalar may be named shear or normal, but has no space in its name. */
static void list_arrays(const aledg_names *scalars, aledg_vtu *grid, aledg_pool *pool)
{
    grid->count = FLOW_ARRAYS + 2 * scalars->count;
    aledg_vtu_array *array = aledg_pool_get(pool, grid->count, sizeof *array);
    grid->array = array;
    if (!array) return;
    *array++ = (aledg_vtu_array){"velocity", 3, 0};
    *array++ = (aledg_vtu_array){"pressure", 1, WALL + ALEDG_WALL_PRESSURE};
    *array++ = (aledg_vtu_array){aledg_find_name(scalars, "shear") < 0 ? "shear" : "wall shear", 3,
                                 WALL + ALEDG_WALL_SHEAR};
    *array++ = (aledg_vtu_array){aledg_find_name(scalars, "normal") < 0 ? "normal" : "wall normal",
                                 3, WALL + ALEDG_WALL_NORMAL};
    for (int i = 0; i < scalars->count; i++) {
        char flux[ALEDG_LONGEST_NAME + sizeof "_flux"];
        (void)snprintf(flux, sizeof flux, "%s_flux", scalars->name[i]);
        const int column = WALL + ALEDG_WALL_SCALARS + 2 * i;
        *array++ = (aledg_vtu_array){scalars->name[i], 1, column};
        *array++ = (aledg_vtu_array){aledg_pool_string(pool, flux), 1, column + 1};
    }
}

int aledg_write_vtk_boundaries(const aledg_vtk_source *source, int64_t frame,
                               const aledg_names *names, FILE *stream, aledg_error *error)
{
    static const aledg_vtu_array normal = {"normal", 3, WALL + ALEDG_WALL_NORMAL};
    const int d = source->mesh->dimension, degree = aledg_vtk_degree(source);
    const int scalars = source->run ? source->run->scalars.count : 0;
    aledg_pool pool = {0};
    survey s = {.source = source,
                .element = aledg_element_of(d, degree),
                .order = aledg_vtu_order(d - 1, degree, &pool),
                .count = names->count,
                .points = aledg_power(degree + 1, d - 1),
                .columns = WALL + ALEDG_WALL_SCALARS + 2 * scalars};
    aledg_vtu grid = {.dimension = d - 1,
                      .degree = degree,
                      .time = aledg_vtk_time(source, frame),
                      .count = 1,
                      .array = &normal,
                      .write = write_array,
                      .context = &s};
    if (source->run) list_arrays(&source->run->scalars, &grid, &pool);
    int status = fill_rows(&s, names, frame, &pool, error);
    grid.cells = (int64_t)s.faces;
    grid.label[0] = (aledg_vtu_label){"boundary", s.number, *names};
    if (status == 0) status = aledg_write_vtu(&grid, stream, error);
    aledg_pool_free(&pool);
    return status;
}
