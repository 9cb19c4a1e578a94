#include "monitor/probes.h"

#include "mesh/locate.h"
#include "space/field.h"
#include "state/measures.h"

#include <limits.h>

/* Nearer to a face than this, relative to the cell, a point belongs to both sides. */
static const double shared_width = 1e-9;

typedef struct aledg_probe_site {
    aledg_local cell; /* -1 unless this rank holds the point */
    double xi[3];
} site;

/* A claim to a point, laid out as MPI_DOUBLE_INT. The least wins. */
typedef struct aledg_probe_bid {
    double distance;
    int cell;
} bid;

void aledg_probes_init(aledg_probes *probes, const aledg_problem *problem,
                       const aledg_placement *placement, const aledg_space *pressure_space,
                       aledg_pool *pool)
{
    const int count = problem->probe_count;
    *probes =
        (aledg_probes){.problem = problem,
                       .placement = placement,
                       .pressure_space = pressure_space,
                       .sites = aledg_pool_get(pool, count, sizeof(site)),
                       .bids = aledg_pool_get(pool, count, sizeof(bid)),
                       .values = aledg_pool_get(pool, count, ALEDG_PROBE_VALUES * sizeof(double))};
    probes->scalars = aledg_pool_get(pool, count, problem->scalar_count * sizeof(double));
    for (int p = 0; probes->sites && p < count; p++) probes->sites[p].cell = -1;
}

static double distance_to_cell(const aledg_placement *placement, const aledg_doubles *position,
                               aledg_local cell, const double *point, double xi[3])
{
    const aledg_space *space = placement->space;
    double *nodes = (double *)space->scratch + 8 * space->points;
    aledg_export_position(placement, position, cell, nodes);
    const double distance = aledg_locate(space->dimension, &placement->nodes, nodes, point, xi);
    return distance < shared_width ? 0 : distance;
}

/* Whether the point is still well inside the cell that held it. */
static bool stays(const aledg_placement *placement, const aledg_doubles *position,
                  const double *point, site *held)
{
    bool inside =
        held->cell >= 0 && distance_to_cell(placement, position, held->cell, point, held->xi) == 0;
    for (int i = 0; i < placement->space->dimension; i++)
        inside &= fabs(held->xi[i] - 0.5) < 0.5 - 1e-6;
    return inside;
}

/* Positive in the lanes whose cell is near enough to be worth a look. */
static aledg_doubles nearness(const aledg_placement *placement, const aledg_doubles *position,
                              int batch, const double *point)
{
    const int d = placement->space->dimension, points = placement->space->points;
    aledg_doubles size = {0}, outside = aledg_splat(-INFINITY);
    for (int i = 0; i < d; i++) {
        const aledg_doubles *x = position + ((size_t)batch * d + i) * points;
        aledg_doubles lower = x[0], upper = x[0];
        for (int q = 1; q < points; q++) {
            lower = aledg_smaller(lower, x[q]);
            upper = aledg_larger(upper, x[q]);
        }
        const aledg_doubles at = point[i] - placement->origin[batch * d + i];
        outside = aledg_larger(outside, aledg_larger(lower - at, at - upper));
        size += upper - lower;
    }
    return (size / 2 - outside) * aledg_layout_in_use(placement->space->layout, batch);
}

static bid search(const aledg_placement *placement, const aledg_doubles *position,
                  const double *point, site *found)
{
    const aledg_layout *layout = placement->space->layout;
    bid best = {INFINITY, INT_MAX};
    found->cell = -1;
    for (int batch = 0; batch < layout->batches; batch++) {
        const aledg_doubles near = nearness(placement, position, batch, point);
        for (int lane = 0; lane < ALEDG_LANES; lane++) {
            if (!(near[lane] > 0)) continue;
            site here = {.cell = batch * ALEDG_LANES + lane};
            const bid own = {distance_to_cell(placement, position, here.cell, point, here.xi),
                             (int)layout->domain->global[here.cell]};
            if (isinf(own.distance) || own.distance > best.distance ||
                (own.distance == best.distance && own.cell > best.cell))
                continue;
            best = own;
            *found = here;
        }
    }
    return best;
}

static void locate(const aledg_probes *probes, const aledg_doubles *position)
{
    const aledg_placement *placement = probes->placement;
    const aledg_domain *domain = placement->space->layout->domain;
    const aledg_probe *wanted = probes->problem->probes;
    const int count = probes->problem->probe_count;
    bid *bids = probes->bids;
    for (int p = 0; p < count; p++)
        bids[p] = stays(placement, position, wanted[p].point, &probes->sites[p])
                      ? (bid){0, (int)domain->global[probes->sites[p].cell]}
                      : (bid){INFINITY, INT_MAX};
    MPI_Allreduce(MPI_IN_PLACE, bids, count, MPI_DOUBLE_INT, MPI_MINLOC, domain->comm);
    for (int p = 0; p < count; p++)
        if (isinf(bids[p].distance))
            bids[p] = search(placement, position, wanted[p].point, &probes->sites[p]);
    MPI_Allreduce(MPI_IN_PLACE, bids, count, MPI_DOUBLE_INT, MPI_MINLOC, domain->comm);
    for (site *held = probes->sites; held < probes->sites + count; held++, bids++)
        if (held->cell >= 0 && domain->global[held->cell] != bids->cell) held->cell = -1;
}

static void evaluate(const aledg_space *space, int components, const aledg_doubles *field,
                     const site *held, double *out)
{
    double *values = space->scratch, slope[3];
    aledg_point_basis basis;
    aledg_point_basis_set(&basis, space->dimension, &space->rule, held->xi);
    aledg_get_cell(field, components * space->points, held->cell, values);
    for (int c = 0; c < components; c++)
        out[c] = aledg_point_value(&basis, values + c * space->points, slope);
}

void aledg_probes_sample(aledg_probes *probes, const aledg_doubles *position,
                         const aledg_doubles *velocity, const aledg_doubles *pressure)
{
    const aledg_space *space = probes->placement->space;
    const int count = probes->problem->probe_count;
    if (count == 0) return;
    if (probes->placement->moves || !probes->located) locate(probes, position);
    probes->located = true;
    for (int p = 0; p < count; p++) {
        double *values = probes->values + p * ALEDG_PROBE_VALUES;
        for (int i = 0; i < ALEDG_PROBE_VALUES; i++)
            values[i] = isinf(probes->bids[p].distance) ? NAN : 0;
        if (probes->sites[p].cell < 0) continue;
        evaluate(space, space->dimension, velocity, &probes->sites[p], values);
        evaluate(probes->pressure_space, 1, pressure, &probes->sites[p], values + 3);
        values[3] += aledg_linear_value(probes->reference, space->dimension,
                                        probes->problem->probes[p].point, 1);
    }
    MPI_Allreduce(MPI_IN_PLACE, probes->values, count * ALEDG_PROBE_VALUES, MPI_DOUBLE, MPI_SUM,
                  space->layout->domain->comm);
}

void aledg_probes_sample_scalar(const aledg_probes *probes, int index, const aledg_doubles *field)
{
    const aledg_space *space = probes->placement->space;
    const int count = probes->problem->probe_count;
    double *values = probes->scalars + index * count;
    if (count == 0) return;
    for (int p = 0; p < count; p++) {
        values[p] = isinf(probes->bids[p].distance) ? NAN : 0;
        if (probes->sites[p].cell >= 0) evaluate(space, 1, field, &probes->sites[p], &values[p]);
    }
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, space->layout->domain->comm);
}
