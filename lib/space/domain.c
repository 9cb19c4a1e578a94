#include "space/domain.h"

#include "mesh/order.h"
#include "space/turns.h"

int aledg_domain_init(aledg_domain *domain, const aledg_mesh *mesh, MPI_Comm comm, aledg_pool *pool,
                      aledg_error *error)
{
    *domain = (aledg_domain){.comm = comm, .mesh = mesh};
    MPI_Comm_rank(comm, &domain->rank);
    MPI_Comm_size(comm, &domain->ranks);
    if (domain->ranks > 1 && mesh->parts != domain->ranks)
        return aledg_fail(error, "the mesh has %d parts, but there are %d ranks", mesh->parts,
                          domain->ranks);
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        domain->cells += aledg_domain_owner(domain, cell) == domain->rank;
    domain->global = aledg_pool_get(pool, domain->cells, sizeof *domain->global);
    domain->local = aledg_pool_get(pool, mesh->cells, sizeof *domain->local);
    if (aledg_agree_on_pool(comm, pool, error)) return -1;

    aledg_local count = 0;
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        if (aledg_domain_owner(domain, cell) == domain->rank) domain->global[count++] = cell;
    const int status = aledg_mesh_order_cells(mesh, domain->global, count)
                           ? aledg_fail(error, "out of memory while ordering the cells")
                           : 0;
    if (aledg_agree(comm, status, error)) return -1;
    for (aledg_local cell = 0; cell < count; cell++) domain->local[domain->global[cell]] = cell;
    return aledg_find_turns(domain, pool, error);
}
