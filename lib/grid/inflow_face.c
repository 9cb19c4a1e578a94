#include "grid/inflow_face.h"

#include "mesh/isometry.h"

void aledg_face_vectors_get(const aledg_space *space, const aledg_doubles *field,
                            const aledg_boundary_face *face, double *room, aledg_face_vectors *out)
{
    const int d = space->dimension, n = space->size;
    aledg_export_field(space, d, field, face->cell, room);
    for (int q = 0; q < space->face_points; q++) {
        const int node = aledg_face_node(face->face, n, q % n, q / n);
        for (int i = 0; i < 3; i++) out->at[i][q] = i < d ? room[i * space->points + node] : 0;
    }
}

/* In 2D a face is a strip of unit depth. */
void aledg_face_vectors_measure(const aledg_inlet_basis *basis, const aledg_face_vectors *position,
                                int side, aledg_inlet_metric *metric, double (*normal)[3])
{
    const double outward = (side % 2 ? 1 : -1) * (side / 2 == 1 ? -1 : 1);
    aledg_face_vectors slopes[2];
    for (int at = 0; at < 3 * basis->axes; at++)
        aledg_inlet_evaluate(basis, at / 3, position->at[at % 3], slopes[at / 3].at[at % 3]);
    for (int q = 0; q < aledg_power(basis->size, basis->axes); q++) {
        double tangent[2][3] = {{0}, {0, 0, 1}};
        for (int at = 0; at < 3 * basis->axes; at++)
            tangent[at / 3][at % 3] = slopes[at / 3].at[at % 3][q];
        aledg_vector_product(tangent[0], tangent[1], normal[q]);
        const double stretch = aledg_length(normal[q]), factor = basis->weight[q] / stretch;
        for (int i = 0; i < 3; i++) normal[q][i] *= outward / stretch;
        metric[q] =
            (aledg_inlet_metric){.area = basis->weight[q] * stretch,
                                 .along = {factor * aledg_scalar_product(tangent[1], tangent[1]),
                                           factor * aledg_scalar_product(tangent[0], tangent[0])},
                                 .mixed = -factor * aledg_scalar_product(tangent[0], tangent[1])};
    }
}
