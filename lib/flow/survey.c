#include "flow/survey.h"

#include "flow/state.h"

void aledg_flow_gather_conditions(const aledg_flow *flow, int *condition_of_face)
{
    const aledg_domain *domain = &flow->domain;
    const int faces = 2 * domain->mesh->dimension, count = (int)domain->mesh->cells * faces;
    for (int i = 0; i < count; i++) condition_of_face[i] = -1;
    for (int i = 0; i < flow->conditions.count; i++) {
        const aledg_rim_face *face = &flow->conditions.faces[i];
        condition_of_face[domain->global[face->cell] * faces + face->face] = face->condition;
    }
    MPI_Reduce(domain->rank == 0 ? MPI_IN_PLACE : condition_of_face, condition_of_face, count,
               MPI_INT, MPI_MAX, 0, flow->comm);
}
