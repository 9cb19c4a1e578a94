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
    MPI_Reduce(domain->rank == 0 ? MPI_IN_PLACE : condition_of_face, condition_of_face, count,
               MPI_INT, MPI_MAX, 0, grid->comm);
}
