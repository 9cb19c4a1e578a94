#include "monitor/fluxes.h"

#include "space/field.h"
#include "space/jacobian.h"

#include <stdio.h>
#include <string.h>

/* The integrals of the flow, then of each scalar. The first three of the former are columns. */
enum {
    AREA,
    RATE,
    PRESSURE,
    FLOW_COLUMNS,
    THROUGH = FLOW_COLUMNS,
    PRESSURE_AREA,
    CENTRE,
    OF_FLOW = CENTRE + 3
};
enum { BY_AREA, BY_RATE, BY_THROUGH, DIFFUSIVE, OF_SCALAR };

static void add_column(const aledg_fluxes *fluxes, aledg_registry *registry, int column,
                       const char *name, const char *meaning)
{
    aledg_register_column(registry, &(aledg_column){name, meaning, ALEDG_PER_SURFACE,
                                                    fluxes->values + column, fluxes->columns});
}

void aledg_fluxes_init(aledg_fluxes *fluxes, aledg_grid *grid, const aledg_scalars *scalars,
                       aledg_registry *registry)
{
    const int count = grid->problem->scalar_count, surfaces = grid->conditions.surfaces;
    *fluxes = (aledg_fluxes){.grid = grid,
                             .scalars = scalars,
                             .integrals = OF_FLOW + count * OF_SCALAR,
                             .columns = FLOW_COLUMNS + 2 * count};
    fluxes->sums = aledg_pool_get(&grid->pool, surfaces, fluxes->integrals * sizeof(double));
    fluxes->values = aledg_pool_get(&grid->pool, surfaces, fluxes->columns * sizeof(double));
    fluxes->work = aledg_grid_allocate(grid, 3 * grid->space.surface_points +
                                                 grid->layout.faces * fluxes->integrals);
    if (!fluxes->values || surfaces == 0) return;
    add_column(fluxes, registry, AREA, "area", "of the surface");
    add_column(fluxes, registry, RATE, "rate", "volume that leaves per time");
    add_column(fluxes, registry, PRESSURE, "p", "mean pressure over density");
    for (int s = 0; s < count; s++) {
        char name[ALEDG_LONGEST_NAME + sizeof "_flux"];
        (void)snprintf(name, sizeof name, "%s_flux", grid->problem->scalars[s].name);
        add_column(fluxes, registry, FLOW_COLUMNS + 2 * s, grid->problem->scalars[s].name,
                   "mean of a scalar, weighted by the flow or else by the area");
        add_column(fluxes, registry, FLOW_COLUMNS + 2 * s + 1, name, "outward diffusive flux");
    }
}

/* One batch's faces. */
typedef struct {
    const aledg_fluxes *fluxes;
    const aledg_flow_view *flow;
    int batch;
    unsigned faces;         /* bit f: some lane has face f on the boundary */
    bool is_open;           /* some face has a given pressure */
    aledg_doubles *outflow; /* [face][point]: dA (u - u_G) . n */
    aledg_doubles *sums;    /* [face][integral] */
} survey;

static void integrate_flow(const survey *s, int face, const aledg_doubles *velocity)
{
    const aledg_grid *grid = s->fluxes->grid;
    const aledg_boundary_values *given = s->flow->given;
    const int d = grid->space.dimension, surface = grid->space.surface_points;
    const size_t rim = (size_t)grid->layout.boundary_index[s->batch] * surface;
    const aledg_mask is_open =
        (aledg_mask)(grid->conditions.mirrors.pressure_sign[s->batch * 2 * d + face] < 0);
    aledg_doubles *sums = s->sums + face * s->fluxes->integrals;
    for (int q = face * grid->space.face_points; q < (face + 1) * grid->space.face_points; q++) {
        const aledg_doubles area = given->area[rim + q];
        aledg_doubles across = {0};
        for (int i = 0; i < d; i++) {
            const size_t at = d * rim + i * surface + q;
            const aledg_doubles u =
                velocity ? aledg_select(is_open, velocity[i * surface + q], given->velocity[at])
                         : given->velocity[at];
            across += given->normal[at] * (u - given->grid_velocity[at]);
            sums[CENTRE + i] += area * given->position[at];
        }
        s->outflow[q] = area * across;
        sums[AREA] += area;
        sums[RATE] += s->outflow[q];
        sums[THROUGH] += aledg_larger(s->outflow[q], -s->outflow[q]);
    }
}

static void integrate_pressure(const survey *s, int face, const aledg_doubles *pressure)
{
    const aledg_space *space = &s->fluxes->grid->pressure_space;
    const int d = space->dimension;
    const aledg_doubles *area = s->fluxes->grid->pressure_geometry.diffusion.face;
    area += (size_t)s->batch * space->surface_points * (d + 1) + d;
    aledg_doubles *sums = s->sums + face * s->fluxes->integrals;
    for (int q = face * space->face_points; q < (face + 1) * space->face_points; q++) {
        sums[PRESSURE] += area[q * (d + 1)] * pressure[q];
        sums[PRESSURE_AREA] += area[q * (d + 1)];
    }
}

static void integrate_scalar(const survey *s, int index)
{
    const aledg_space *space = &s->fluxes->grid->space;
    const int surface = space->surface_points;
    const aledg_doubles *area = aledg_given(space->layout, s->batch, surface, s->flow->given->area);
    aledg_doubles *value = s->outflow + surface, *flux = value + surface;
    aledg_scalar_on_faces(s->fluxes->scalars, index, s->batch, s->outflow, value, flux);
    for (int face = 0; face < space->layout->faces; face++) {
        aledg_doubles *sums = s->sums + face * s->fluxes->integrals + OF_FLOW + index * OF_SCALAR;
        if (!(s->faces >> face & 1U)) continue;
        for (int q = face * space->face_points; q < (face + 1) * space->face_points; q++) {
            sums[BY_AREA] += area[q] * value[q];
            sums[BY_RATE] += s->outflow[q] * value[q];
            sums[BY_THROUGH] += aledg_larger(s->outflow[q], -s->outflow[q]) * value[q];
            sums[DIFFUSIVE] += flux[q];
        }
    }
}

static void integrate_batch(const survey *s)
{
    const aledg_grid *grid = s->fluxes->grid;
    const aledg_space *space = &grid->space;
    const int d = space->dimension, surface = space->surface_points;
    aledg_doubles *pressure = aledg_scratch(space, (d + 1) * surface),
                  *velocity = pressure + surface;
    aledg_zero(grid->layout.faces * s->fluxes->integrals, s->sums);
    aledg_trace(&grid->pressure_space,
                s->flow->pressure + (size_t)s->batch * grid->pressure_space.points, pressure, NULL);
    for (int i = 0; s->is_open && i < d; i++)
        aledg_trace(space, s->flow->velocity + ((size_t)s->batch * d + i) * space->points,
                    velocity + i * surface, NULL);
    for (int face = 0; face < grid->layout.faces; face++) {
        if (!(s->faces >> face & 1U)) continue;
        integrate_flow(s, face, s->is_open ? velocity : NULL);
        integrate_pressure(s, face, pressure);
    }
    for (int index = 0; index < grid->problem->scalar_count; index++) integrate_scalar(s, index);
}

/* Adds the listed faces of one batch, from `first` on. Returns the first of the next batch. */
static int add_batch(const aledg_fluxes *fluxes, const aledg_flow_view *flow, int first)
{
    const aledg_conditions *conditions = &fluxes->grid->conditions;
    const aledg_boundary_face *faces = conditions->faces;
    survey s = {fluxes, flow, faces[first].cell / ALEDG_LANES, .outflow = fluxes->work,
                .sums = fluxes->work + 3 * fluxes->grid->space.surface_points};
    int end = first;
    for (; end < conditions->count && faces[end].cell / ALEDG_LANES == s.batch; end++) {
        s.faces |= 1U << faces[end].face;
        s.is_open |=
            aledg_gives_pressure(conditions->problem->conditions[faces[end].condition].type);
    }
    integrate_batch(&s);
    for (const aledg_boundary_face *face = faces + first; face < faces + end; face++) {
        int sinks[ALEDG_MOST_SINKS];
        for (int k = aledg_load_sinks(conditions, face, sinks) - 1; k >= 0; k--)
            for (int i = 0; sinks[k] < conditions->surfaces && i < fluxes->integrals; i++)
                fluxes->sums[sinks[k] * fluxes->integrals + i] +=
                    s.sums[face->face * fluxes->integrals + i][face->cell % ALEDG_LANES];
    }
    return end;
}

/* Where as much enters as leaves, both directions count alike. */
static double weighted_mean(const double *flow, const double *scalar, double speed)
{
    if (!(flow[THROUGH] > 1e-6 * speed * flow[AREA]) || speed == 0)
        return scalar[BY_AREA] / flow[AREA];
    return fabs(flow[RATE]) > 0.01 * flow[THROUGH] ? scalar[BY_RATE] / flow[RATE]
                                                   : scalar[BY_THROUGH] / flow[THROUGH];
}

static void set_columns(const aledg_fluxes *fluxes, const aledg_flow_view *flow, int surface)
{
    const double *sums = fluxes->sums + surface * fluxes->integrals;
    double *values = fluxes->values + surface * fluxes->columns, centre[3];
    for (int i = 0; i < 3; i++) centre[i] = sums[CENTRE + i] / sums[AREA];
    values[AREA] = sums[AREA];
    values[RATE] = sums[RATE];
    values[PRESSURE] =
        sums[PRESSURE] / sums[PRESSURE_AREA] +
        aledg_linear_value(flow->reference, fluxes->grid->space.dimension, centre, 1);
    for (int s = 0; s < fluxes->grid->problem->scalar_count; s++) {
        const double *scalar = sums + OF_FLOW + s * OF_SCALAR;
        values[FLOW_COLUMNS + 2 * s] = weighted_mean(sums, scalar, flow->speed);
        values[FLOW_COLUMNS + 2 * s + 1] = scalar[DIFFUSIVE];
    }
}

void aledg_fluxes_measure(const aledg_fluxes *fluxes, const aledg_flow_view *flow)
{
    const aledg_conditions *conditions = &fluxes->grid->conditions;
    const int count = conditions->surfaces * fluxes->integrals;
    if (!conditions->has_boundary) return;
    memset(fluxes->sums, 0, count * sizeof *fluxes->sums);
    for (int face = 0; face < conditions->count;) face = add_batch(fluxes, flow, face);
    MPI_Allreduce(MPI_IN_PLACE, fluxes->sums, count, MPI_DOUBLE, MPI_SUM, fluxes->grid->comm);
    for (int surface = 0; surface < conditions->surfaces; surface++)
        set_columns(fluxes, flow, surface);
}
