/* A cell comes with the scalars, the viscosity if that varies, and the walls' means. */
#include "post/wall_values.h"

#include "post/boundary_faces.h"
#include "post/mean_window.h"
#include "state/averaged.h"

#include <string.h>

aledg_walls aledg_walls_of_mesh(const aledg_mesh *mesh)
{
    return (aledg_walls){.element = aledg_element_of(mesh->dimension, mesh->order),
                         .first_mean = ALEDG_WALL_SCALARS,
                         .size = ALEDG_WALL_SCALARS};
}

static int add_field(aledg_walls *walls, const char *name, int components, aledg_error *error)
{
    const aledg_run_header *header = &walls->run->header;
    const int field = aledg_find_field(header->contents, name);
    walls->fields[walls->field_count++] = field;
    if (field >= 0 && header->contents->fields[field].components == components &&
        header->contents->fields[field].degree == header->degree)
        return 0;
    return aledg_fail(error, "%s: lacks the field '%s' of its case", walls->run->name, name);
}

static int add_means(aledg_walls *walls, int fields, aledg_error *error)
{
    aledg_mean_window window;
    if (aledg_find_mean_window(walls->run, walls->frame, &window, error)) return -1;
    walls->is_averaged = window.duration > 0 || walls->problem->is_steady;
    walls->size += ALEDG_WALL_MEANS;
    for (int i = 0; i < fields; i++)
        if (add_field(walls, aledg_wall_mean_name(i).text, walls->run->dimension, error)) return -1;
    return 0;
}

int aledg_walls_of_run(aledg_walls *walls, const aledg_run_file *run, const aledg_problem *problem,
                       int64_t frame, aledg_pool *pool, aledg_error *error)
{
    const int scalars = problem->scalar_count, size = ALEDG_WALL_SCALARS + 2 * scalars;
    const int means = aledg_wall_mean_fields(run->dimension, run->header.degree);
    *walls = (aledg_walls){run,
                           problem,
                           frame,
                           aledg_element_of(run->dimension, run->header.degree),
                           aledg_gauss(run->header.degree + 1),
                           .first_mean = size,
                           .size = size,
                           .fields = aledg_pool_get(pool, scalars + 1 + means, sizeof(int))};
    if (aledg_pool_check(pool, error)) return -1;
    for (int s = 0; s < scalars; s++)
        if (add_field(walls, problem->scalars[s].name, 1, error)) return -1;
    if (problem->viscosity_formula && add_field(walls, "viscosity", 1, error)) return -1;
    return problem->has_mean ? add_means(walls, means, error) : 0;
}

int aledg_visit_walls(const aledg_walls *walls, aledg_cell_visitor *visit, void *context,
                      aledg_error *error)
{
    return aledg_visit_fields(walls->run, walls->frame, walls->field_count, walls->fields, visit,
                              context, error);
}

static void take_scalars(const aledg_walls *walls, const aledg_cell_fields *cell,
                         const aledg_point_basis *basis, const aledg_face_shape *shape,
                         double *values)
{
    for (int i = 0; i < walls->problem->scalar_count; i++, values += 2) {
        double slope[3] = {0};
        values[0] = aledg_point_value(basis, cell->scalars + i * (size_t)walls->run->nodes, slope);
        for (int axis = 0; axis < basis->dimension; axis++)
            values[1] -= walls->problem->scalars[i].diffusivity * slope[axis] *
                         aledg_scalar_product(shape->inverse[axis], shape->normal);
    }
}

/* The shear is -nu (grad u + grad u^T) n, less the divergence that the mesh leaves. */
static void take_shear(const aledg_sample *sample, double viscosity, const double normal[3], int d,
                       double *shear)
{
    const double divergence =
        sample->gradient[0][0] + sample->gradient[1][1] + sample->gradient[2][2];
    for (int a = 0; a < d; a++) {
        double strain = -divergence * normal[a];
        for (int b = 0; b < d; b++)
            strain += (sample->gradient[a][b] + sample->gradient[b][a]) * normal[b];
        shear[a] = -viscosity * strain;
    }
}

/* The mean of a magnitude is at least the magnitude of the mean; between the Gauss points, only
 * because it is made so. */
static void take_means(const aledg_walls *walls, const double *stored, int face, const double xi[3],
                       double *means)
{
    const int d = walls->element.dimension, size = walls->points.size;
    const int points = aledg_power(size, d - 1);
    double first[ALEDG_MAX_POINTS], second[ALEDG_MAX_POINTS] = {1};
    aledg_lagrange(&walls->points, xi[face / 2 == 0 ? 1 : 0], first, NULL);
    if (d == 3) aledg_lagrange(&walls->points, xi[face / 2 == 2 ? 1 : 2], second, NULL);
    stored += (size_t)face * (d + 1) * points;
    for (int i = 0; i <= d; i++)
        for (int q = 0; q < points; q++)
            means[i < d ? i : ALEDG_MEAN_MAGNITUDE] +=
                first[q % size] * second[q / size] * *stored++;
    const double net = sqrt(aledg_scalar_product(means, means));
    const double gross = means[ALEDG_MEAN_MAGNITUDE] = fmax(means[ALEDG_MEAN_MAGNITUDE], net);
    means[ALEDG_SHEAR_INDEX] = gross > 0 ? (1 - net / gross) / 2 : 0;
    for (int i = 0; !walls->is_averaged && i < ALEDG_WALL_MEANS; i++) means[i] = NAN;
}

static void take_flow(const aledg_walls *walls, const aledg_cell_fields *cell, int face,
                      const double xi[3], const aledg_face_shape *shape, double *row)
{
    const aledg_problem *problem = walls->problem;
    const aledg_sample sample = aledg_sample_at(&walls->element, cell, xi);
    aledg_point_basis basis;
    aledg_point_basis_set(&basis, walls->element.dimension, &walls->element.nodes, xi);
    size_t next = problem->scalar_count * (size_t)walls->run->nodes;
    double viscosity = problem->viscosity, slope[3];
    if (problem->viscosity_formula) {
        viscosity = aledg_point_value(&basis, cell->scalars + next, slope);
        next += walls->run->nodes;
    }
    row[ALEDG_WALL_PRESSURE] = sample.pressure;
    take_shear(&sample, viscosity, shape->normal, basis.dimension, row + ALEDG_WALL_SHEAR);
    take_scalars(walls, cell, &basis, shape, row + ALEDG_WALL_SCALARS);
    if (problem->has_mean)
        take_means(walls, cell->scalars + next, face, xi, row + walls->first_mean);
}

void aledg_wall_values(const aledg_walls *walls, const aledg_cell_fields *cell, int face,
                       const double xi[3], double *row)
{
    const aledg_face_shape shape = aledg_face_shape_at(
        walls->element.dimension, &walls->element.nodes, cell->position, face, xi);
    memcpy(row + ALEDG_WALL_POSITION, shape.position, sizeof shape.position);
    memcpy(row + ALEDG_WALL_NORMAL, shape.normal, sizeof shape.normal);
    row[ALEDG_WALL_AREA] = shape.area;
    if (walls->run) take_flow(walls, cell, face, xi, &shape, row);
}
