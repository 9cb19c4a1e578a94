/* The arrays of a viscosity that varies. */
#include "flow/private.h"

static void allocate(aledg_flow *flow)
{
    aledg_viscosity *self = &flow->viscosity;
    aledg_grid *grid = flow->grid;
    const aledg_layout *layout = &grid->layout;
    const size_t d = grid->space.dimension, size = grid->size / d;
    self->values = aledg_grid_allocate(grid, size);
    self->shown = aledg_grid_allocate(grid, size);
    self->cells = (aledg_cell_viscosities){aledg_grid_allocate(grid, layout->batches),
                                           aledg_grid_allocate(grid, layout->batches),
                                           aledg_grid_allocate(grid, layout->batches)};
    self->penalty = aledg_layout_allocate(layout, layout->faces, &grid->pool);
    self->work = aledg_grid_allocate(grid, aledg_stress_work_size(&grid->space));
    for (int i = 0; i < ALEDG_VISCOSITY_VARIABLES; i++)
        if (aledg_formula_uses_scalar(flow->problem->viscosity_formula,
                                      flow->problem->scalar_count + i))
            self->variables[i] = aledg_grid_allocate(grid, size);
    if (self->variables[ALEDG_SHEAR] && !flow->problem->is_steady)
        self->tangent = aledg_grid_allocate(grid, size * (1 + aledg_metric_entries((int)d)));
}

static void allocate_laplacian(aledg_flow *flow)
{
    aledg_viscosity *self = &flow->viscosity;
    aledg_grid *grid = flow->grid;
    const aledg_layout *layout = &grid->layout;
    const int d = grid->space.dimension;
    self->weighted = grid->geometry;
    aledg_diffusion *terms = &self->weighted.diffusion;
    terms->metric =
        aledg_layout_allocate(layout, aledg_metric_entries(d) * grid->space.points, &grid->pool);
    terms->face = aledg_layout_allocate(layout, (d + 1) * grid->space.surface_points, &grid->pool);
    terms->penalty = aledg_layout_allocate(layout, layout->faces, &grid->pool);
    if (flow->problem->is_steady) return;
    aledg_narrowed_init(&self->narrowed, &self->weighted, &grid->float_layout, &grid->pool);
    if (grid->pool.refused == 0)
        self->solver = aledg_diffusion_solver_create(&self->narrowed, &grid->pool);
}

/* A traction from the exact solution comes as du/dn. */
static void mark_tractions(aledg_flow *flow)
{
    aledg_viscosity *self = &flow->viscosity;
    aledg_grid *grid = flow->grid;
    for (int f = 0; f < grid->conditions.count; f++) {
        const aledg_boundary_face *face = &grid->conditions.faces[f];
        const aledg_condition *b = &flow->problem->conditions[face->condition];
        if (b->type != ALEDG_TRACTION) continue;
        if (!self->gives_slope)
            self->gives_slope =
                aledg_layout_allocate(&grid->layout, grid->layout.faces, &grid->pool);
        if (!self->gives_slope) return;
        self->gives_slope[face->cell / ALEDG_LANES * grid->layout.faces + face->face]
                         [face->cell % ALEDG_LANES] = b->exact;
    }
}

static int make_cloud(aledg_flow *flow, aledg_error *error)
{
    aledg_viscosity *self = &flow->viscosity;
    aledg_grid *grid = flow->grid;
    const int scalars = flow->problem->scalar_count;
    const aledg_unknowns unknowns = {
        .scalars = (aledg_doubles **)aledg_pool_get(
            &grid->pool, scalars + ALEDG_VISCOSITY_VARIABLES, sizeof(void *))};
    if (aledg_pool_check(&grid->pool, error)) return -1;
    for (int s = 0; s < scalars + ALEDG_VISCOSITY_VARIABLES; s++)
        unknowns.scalars[s] =
            s < scalars ? grid->unknowns.scalars[s] : self->variables[s - scalars];
    return aledg_cloud_init(&self->cloud, &grid->placement, &grid->space.rule, 1,
                            &flow->problem->viscosity_formula, &unknowns, &grid->pool, error);
}

int aledg_viscosity_init(aledg_flow *flow, aledg_error *error)
{
    const double constant = flow->problem->viscosity;
    flow->viscosity.numbers = (aledg_viscosity_numbers){constant, constant, .contraction = 1};
    flow->viscosity.shown_step = -1;
    if (!flow->problem->viscosity_formula) return 0;
    allocate(flow);
    allocate_laplacian(flow);
    mark_tractions(flow);
    return aledg_agree(flow->grid->comm, make_cloud(flow, error), error);
}
