#include "post/wall_values.h"

#include "post/boundary_faces.h"

#include <string.h>

int aledg_check_wall_scalars(const aledg_run_file *run, const aledg_problem *problem,
                             aledg_error *error)
{
    if (run->scalars.count == problem->scalar_count) return 0;
    return aledg_fail(error, "%s: has %d scalars, but its case has %d", run->name,
                      run->scalars.count, problem->scalar_count);
}

static void add_scalars(const aledg_element *element, const aledg_problem *problem,
                        const aledg_cell_fields *cell, const double xi[3],
                        const aledg_face_shape *shape, double *values)
{
    const size_t nodes = aledg_power(element->nodes.size, element->dimension);
    aledg_point_basis basis;
    aledg_point_basis_set(&basis, element->dimension, &element->nodes, xi);
    for (int i = 0; i < problem->scalar_count; i++, values += 2) {
        double slope[3] = {0};
        values[0] = aledg_point_value(&basis, cell->scalars + i * nodes, slope);
        for (int axis = 0; axis < element->dimension; axis++)
            values[1] -= problem->scalars[i].diffusivity * slope[axis] *
                         aledg_scalar_product(shape->inverse[axis], shape->normal);
    }
}

/* The shear is -nu (grad u + grad u^T) n, less the divergence that the mesh leaves. */
void aledg_wall_values(const aledg_element *element, const aledg_problem *problem,
                       const aledg_cell_fields *cell, int face, const double xi[3], double *row)
{
    const int d = element->dimension;
    const aledg_face_shape shape =
        aledg_face_shape_at(d, &element->nodes, cell->position, face, xi);
    memcpy(row + ALEDG_WALL_POSITION, shape.position, sizeof shape.position);
    memcpy(row + ALEDG_WALL_NORMAL, shape.normal, sizeof shape.normal);
    row[ALEDG_WALL_AREA] = shape.area;
    if (!cell->velocity) return;
    const aledg_sample sample = aledg_sample_at(element, cell, xi);
    const double divergence = sample.gradient[0][0] + sample.gradient[1][1] + sample.gradient[2][2];
    row[ALEDG_WALL_PRESSURE] = sample.pressure;
    for (int a = 0; a < d; a++) {
        double strain = -divergence * shape.normal[a];
        for (int b = 0; b < d; b++)
            strain += (sample.gradient[a][b] + sample.gradient[b][a]) * shape.normal[b];
        row[ALEDG_WALL_SHEAR + a] = -problem->viscosity * strain;
    }
    add_scalars(element, problem, cell, xi, &shape, row + ALEDG_WALL_SCALARS);
}
