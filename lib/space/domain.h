/* One rank's share of a partitioned mesh. */
#ifndef ALEDG_SPACE_DOMAIN_H
#define ALEDG_SPACE_DOMAIN_H

#include "base/parallel.h"
#include "mesh/mesh.h"

typedef int32_t aledg_local; /* index of a cell on its rank */

typedef struct {
    MPI_Comm comm;
    int rank, ranks;
    const aledg_mesh *mesh;
    aledg_local cells;    /* may be 0 */
    aledg_global *global; /* [local cell], ordered so that consecutive cells lie together */
    aledg_local *local;   /* [global cell], valid for this rank's cells */
    /* On all ranks alike, NULL unless some periodic faces are a rotation apart */
    const struct aledg_turns *turns;
} aledg_domain;

/* Collective. The mesh must outlive the domain. */
int aledg_domain_init(aledg_domain *domain, const aledg_mesh *mesh, MPI_Comm comm, aledg_pool *pool,
                      aledg_error *error);

static inline int aledg_domain_owner(const aledg_domain *domain, aledg_global cell)
{
    return domain->ranks > 1 ? domain->mesh->part[cell] : 0;
}

static inline const aledg_face *aledg_domain_face(const aledg_domain *domain, aledg_local cell,
                                                  int face)
{
    return &domain->mesh->faces[domain->global[cell] * 2 * domain->mesh->dimension + face];
}

#endif
