#include "solver/diffusion.h"

#include "solver/cg.h"
#include "space/field.h"

struct aledg_diffusion_solver {
    aledg_narrowed *geometry;
    aledg_box_cg boxes;
    aledg_floats *sign, *slip; /* [batch][face] */
    aledg_floats *robin;       /* the curvature or the transfer */
    aledg_floats *value, *flux;
};

aledg_diffusion_solver *aledg_diffusion_solver_create(aledg_narrowed *geometry, aledg_pool *pool)
{
    const aledg_space *space = &geometry->space;
    const aledg_layout *floats = space->layout;
    const size_t robin = (size_t)space->dimension * space->dimension * space->surface_points;
    aledg_diffusion_solver *solver = aledg_pool_get(pool, 1, sizeof *solver);
    if (!solver) return NULL;
    solver->geometry = geometry;
    solver->sign = aledg_layout_allocate(floats, floats->faces, pool);
    solver->slip = aledg_layout_allocate(floats, floats->faces, pool);
    solver->robin =
        aledg_pool_get_sparse(pool, floats->boundary_batches * robin, sizeof(aledg_floats));
    const size_t vector = (size_t)space->dimension * space->surface_points * sizeof(aledg_floats);
    solver->value = aledg_pool_get_sparse(pool, floats->boundary_batches, vector);
    solver->flux = aledg_pool_get_sparse(pool, floats->boundary_batches, vector);
    aledg_box_cg_init(&solver->boxes, geometry, pool);
    return solver;
}

/* The homogeneous operator over its mass factor, in the narrowed geometry's units. */
static aledg_helmholtz narrow_operator(const aledg_diffusion_solver *solver,
                                       const aledg_helmholtz *wide)
{
    aledg_narrowed *geometry = solver->geometry;
    const aledg_layout *layout = wide->space->layout;
    const int d = layout->dimension, surface = wide->space->surface_points;
    aledg_narrowed_update(geometry, ALEDG_DIFFUSION | (wide->slip ? ALEDG_TRANSPORT : 0));
    const double length = geometry->length, speed = wide->mass_factor * length;
    aledg_narrow_field(layout, layout->faces, wide->sign, solver->sign);
    if (wide->slip) aledg_narrow_field(layout, layout->faces, wide->slip, solver->slip);
    if (wide->curvature)
        aledg_narrow_boundary(geometry, d * d * surface, length, wide->curvature, solver->robin);
    if (wide->transfer)
        aledg_narrow_boundary(geometry, surface, 1 / speed, wide->transfer, solver->robin);
    return (aledg_helmholtz){.space = &geometry->space,
                             .coefficients = geometry->diffusion,
                             .sign = solver->sign,
                             .components = wide->components,
                             .mass_factor = 1,
                             .diffusivity = wide->diffusivity / (speed * length),
                             .slip = wide->slip ? solver->slip : NULL,
                             .normal = geometry->normal,
                             .curvature = wide->curvature ? solver->robin : NULL,
                             .transfer = wide->transfer ? solver->robin : NULL};
}

/* That without its mass term, and with the given values for a solution in units of `size`. */
static aledg_helmholtz narrow_stiffness(const aledg_diffusion_solver *solver,
                                        const aledg_helmholtz *wide, aledg_helmholtz narrow,
                                        double size)
{
    const int values = wide->components * wide->space->surface_points;
    const double speed = wide->mass_factor * solver->geometry->length;
    narrow.mass_factor = 0;
    if (size > 0 && wide->value) {
        aledg_narrow_boundary(solver->geometry, values, 1 / size, wide->value, solver->value);
        narrow.value = solver->value;
    }
    if (size > 0 && wide->flux) {
        aledg_narrow_boundary(solver->geometry, values, 1 / (size * speed), wide->flux,
                              solver->flux);
        narrow.flux = solver->flux;
    }
    return narrow;
}

int aledg_diffuse(aledg_diffusion_solver *solver, const aledg_helmholtz *helmholtz,
                  double condition, const aledg_diffusion_work *work, const aledg_tolerance *goal,
                  const aledg_doubles *source, aledg_doubles *x, aledg_error *error)
{
    aledg_require(!helmholtz->curvature || !helmholtz->transfer);
    aledg_helmholtz homogeneous = *helmholtz;
    homogeneous.value = homogeneous.flux = NULL;
    const aledg_helmholtz narrow = narrow_operator(solver, helmholtz);
    const aledg_helmholtz stiffness = narrow_stiffness(solver, helmholtz, narrow, work->size);
    /* By trial: from a condition of 10 on true boxes, and of 40 on split tetrahedra. */
    if (condition > 10 && aledg_box_cg_follow(&solver->boxes, &narrow, work->work[2], error))
        return -1;
    const bool boxes_pay = condition > 10 && condition > 10 + 30 * fmin(solver->boxes.mismatch, 1);
    const aledg_refinement system = {.whole = aledg_helmholtz_operator(helmholtz),
                                     .homogeneous = aledg_helmholtz_operator(&homogeneous),
                                     .mass_factor = helmholtz->mass_factor,
                                     .narrow = {.matrix = aledg_helmholtz_operator(&narrow),
                                                .geometry = solver->geometry,
                                                .boxes = boxes_pay ? &solver->boxes : NULL,
                                                .work = {work->work[0], work->work[1]}},
                                     .residual = work->residual,
                                     .spare = work->work[2],
                                     .size = work->size,
                                     .stiffness = aledg_helmholtz_operator(&stiffness)};
    return aledg_refine(&system, goal, source, x, error);
}
