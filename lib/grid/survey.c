#include "grid/survey.h"

void aledg_grid_gather_conditions(const aledg_grid *grid, int *condition_of_face)
{
    const aledg_domain *domain = &grid->domain;
    const int faces = 2 * domain->mesh->dimension, count = (int)domain->mesh->cells * faces;
    for (int i = 0; i < count; i++) condition_of_face[i] = -1;
    for (int i = 0; i < grid->conditions.count; i++) {
        const aledg_boundary_face *face = &grid->conditions.faces[i];
        condition_of_face[domain->global[face->cell] * faces + face->face] = face->condition;
    }
    MPI_Allreduce(MPI_IN_PLACE, condition_of_face, count, MPI_INT, MPI_MAX, grid->comm);
}

double aledg_grid_face_area(const aledg_grid *grid, const aledg_boundary_face *face)
{
    const size_t d = grid->space.dimension, points = grid->space.face_points;
    const size_t first = ((size_t)(face->cell / ALEDG_LANES) * 2 * d + face->face) * points;
    double area = 0;
    for (size_t q = first; q < first + points; q++)
        area += 1 / grid->geometry.normal[q * (d + 1) + d][face->cell % ALEDG_LANES];
    return area;
}

double aledg_grid_condition_area(const aledg_grid *grid, int condition)
{
    const aledg_conditions *conditions = &grid->conditions;
    double area = 0;
    for (int i = 0; i < conditions->count; i++)
        if (conditions->faces[i].condition == condition)
            area += aledg_grid_face_area(grid, &conditions->faces[i]);
    return aledg_sum(grid->comm, area);
}
