#include "monitor/mean_fields.h"

#include "space/field.h"

#include <stdio.h>
#include <string.h>

/* The values come from the start of the space's scratch. */
static void to_nodes(const aledg_space *space, double *nodal)
{
    const double *const matrices[3] = {space->to_nodes, space->to_nodes, space->to_nodes};
    double *values = space->scratch;
    aledg_tensor_product(space->dimension, space->size, space->size, matrices, values, nodal,
                         values + space->points);
}

static void export_mean(void *owner, int index, aledg_global cell, double *values)
{
    const aledg_means *means = owner;
    aledg_moments_mean(&means->cells, means->grid->domain.local[cell], index,
                       aledg_newest_share(means), means->grid->space.scratch);
    to_nodes(&means->grid->space, values);
}

static void export_covariance(void *owner, int index, aledg_global cell, double *values)
{
    const aledg_means *means = owner;
    aledg_moments_covariance(&means->cells, means->grid->domain.local[cell], index,
                             aledg_newest_share(means), means->grid->space.scratch);
    to_nodes(&means->grid->space, values);
}

static void export_position(void *owner, int index, aledg_global cell, double *values)
{
    const aledg_grid *grid = ((const aledg_means *)owner)->grid;
    double origin[3];
    aledg_get_cell(grid->placement.origin, grid->space.dimension, grid->domain.local[cell], origin);
    for (int i = 0; i < grid->space.dimension; i++, values += grid->space.points) {
        export_mean(owner, index + i, cell, values);
        for (int q = 0; q < grid->space.points; q++) values[q] += origin[i];
    }
}

/* The cell's place among those of the boundary's batches, or -1. */
static aledg_local wall_place(const aledg_grid *grid, aledg_global cell)
{
    const aledg_local local = grid->domain.local[cell];
    const int batch = grid->layout.boundary_index[local / ALEDG_LANES];
    return batch < 0 ? -1 : batch * ALEDG_LANES + local % ALEDG_LANES;
}

static bool is_inner(const aledg_grid *grid, aledg_global cell, int face)
{
    return face >= grid->layout.faces ||
           aledg_mesh_face(grid->domain.mesh, cell, face)->neighbour >= 0;
}

static void export_walls(void *owner, int index, aledg_global cell, double *values)
{
    const aledg_means *means = owner;
    const aledg_space *space = &means->grid->space;
    const int layers = space->dimension * space->size, count = means->walls.count;
    const size_t points = space->face_points;
    double *surface = space->scratch;
    memset(values, 0, layers * points * sizeof *values);
    for (int layer = index * layers; layer < (index + 1) * layers; layer++, values += points) {
        if (is_inner(means->grid, cell, layer / count)) continue;
        aledg_moments_mean(&means->walls, wall_place(means->grid, cell), layer % count,
                           aledg_newest_share(means), surface);
        memcpy(values, surface + layer / count * points, points * sizeof *values);
    }
}

/* A checkpoint has each row of the moments, first of the cells and then of the walls. */
static bool describe(void *owner, int number, aledg_stored_field *field)
{
    const aledg_means *means = owner;
    const bool is_wall = number >= aledg_moment_rows(&means->cells);
    const aledg_moments *moments = is_wall ? &means->walls : &means->cells;
    const int row = is_wall ? number - aledg_moment_rows(&means->cells) : number;
    *field = (aledg_stored_field){.meaning = row < moments->count       ? "newest sample"
                                             : row < 2 * moments->count ? "mean of the earlier ones"
                                                                        : "their covariance",
                                  .size = moments->points,
                                  .level = is_wall,
                                  .index = row};
    (void)snprintf(field->name, sizeof field->name, "mean_%s_%d", is_wall ? "wall" : "cell", row);
    return !is_wall || (means->grid->conditions.has_boundary && row < aledg_moment_rows(moments));
}

/* The cell's row, or NULL if it has none. Its lane is that of the cell. */
static aledg_doubles *stored_row(const aledg_means *means, const aledg_stored_field *field,
                                 aledg_global cell)
{
    const aledg_local place =
        field->level ? wall_place(means->grid, cell) : means->grid->domain.local[cell];
    return place < 0 ? NULL
                     : aledg_moment_row(field->level ? &means->walls : &means->cells,
                                        place / ALEDG_LANES, field->index);
}

static void save_cell(void *owner, const aledg_stored_field *field, aledg_global cell,
                      double *values)
{
    const aledg_grid *grid = ((const aledg_means *)owner)->grid;
    const aledg_doubles *row = stored_row(owner, field, cell);
    if (row) aledg_get_cell(row, field->size, grid->domain.local[cell] % ALEDG_LANES, values);
    for (int q = 0; field->level && q < field->size; q++)
        if (is_inner(grid, cell, q / grid->space.face_points)) values[q] = 0;
}

static void load_cell(void *owner, const aledg_stored_field *field, aledg_global cell,
                      const double *values)
{
    const aledg_grid *grid = ((const aledg_means *)owner)->grid;
    aledg_doubles *row = stored_row(owner, field, cell);
    if (row) aledg_set_cell(row, field->size, grid->domain.local[cell] % ALEDG_LANES, values);
}

static void add_field(aledg_registry *registry, aledg_means *means, aledg_frame_field field)
{
    field.owner = means;
    field.degree = means->grid->problem->degree;
    aledg_register_field(registry, &field);
}

static void add_fields(aledg_registry *registry, aledg_means *means)
{
    const aledg_averaged *list = &means->list;
    const aledg_grid *grid = means->grid;
    const int d = list->dimension, walls = aledg_wall_mean_fields(d, grid->problem->degree);
    for (int i = 0; i < list->count; i++)
        add_field(registry, means,
                  (aledg_frame_field){aledg_mean_name(list, i).text, ALEDG_MEAN_MEANING, 1,
                                      .index = i, .export_cell = export_mean});
    for (int i = 0; i < list->pair_count; i++)
        add_field(registry, means,
                  (aledg_frame_field){aledg_covariance_name(list, i).text, ALEDG_COVARIANCE_MEANING,
                                      1, .index = i, .export_cell = export_covariance});
    if (grid->placement.moves)
        add_field(registry, means,
                  (aledg_frame_field){ALEDG_MEAN_POSITION, ALEDG_MEAN_MEANING, d,
                                      .index = list->count, .export_cell = export_position});
    for (int i = 0; grid->conditions.has_boundary && i < walls; i++)
        add_field(registry, means,
                  (aledg_frame_field){aledg_wall_mean_name(i).text,
                                      "mean shear on the cell's faces; see aledg-mean(1)", d,
                                      .index = i, .export_cell = export_walls});
}

void aledg_register_means(aledg_registry *registry, aledg_means *means)
{
    add_fields(registry, means);
    aledg_register_store(registry, &(aledg_store){means, describe, save_cell, load_cell});
    aledg_register_column(registry,
                          &(aledg_column){ALEDG_MEAN_DURATION, "time over which the means reach",
                                          ALEDG_PER_STEP, &means->duration, 1});
}
