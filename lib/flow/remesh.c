/* The one place where geometry changes. */
#include "flow/state.h"

static const char *cure(const aledg_flow *flow, const aledg_doubles *position)
{
    if (position == flow->placement.unmoved)
        return "repair the mesh, or raise the degree to its order";
    if (flow->problem->has_motion) return "the motion is too large for this mesh";
    return "the motion is too large for this mesh, or a boundary next to a moving one needs 'slide "
           "= yes'";
}

static int report_inverted_cell(const aledg_flow *flow, const aledg_geometry *geometry, double time,
                                const aledg_doubles *position, aledg_error *error)
{
    /* The first in the mesh's order, so that the message does not depend on the partition. */
    const aledg_domain *domain = &flow->domain;
    aledg_global first = domain->mesh->cells;
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        if (!(geometry->least[cell / ALEDG_LANES][cell % ALEDG_LANES] > 0) &&
            domain->global[cell] < first)
            first = domain->global[cell];
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT64_T, MPI_MIN, flow->comm);
    const bool mine = aledg_domain_owner(domain, first) == domain->rank;
    if (mine)
        aledg_error_set(
            error, "at t = %g cell %lld, near %s, is inverted; %s", time, (long long)first,
            aledg_describe_place(&flow->placement, position, domain->local[first], -1).text,
            cure(flow, position));
    (void)aledg_agree(flow->comm, mine, error);
    return -1;
}

int aledg_take_positions(aledg_flow *flow, double time, const aledg_doubles *position,
                         aledg_error *error)
{
    aledg_profile_enter(flow->profile, ALEDG_IN_GEOMETRY);
    aledg_geometry *const geometries[] = {&flow->geometry, &flow->pressure_geometry};
    for (int g = 0; g < 2; g++)
        if (!aledg_geometry_refresh(geometries[g], position))
            return report_inverted_cell(flow, geometries[g], time, position, error);
    flow->convection.position = position;
    return 0;
}
