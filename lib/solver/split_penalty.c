#include "solver/split_penalty.h"

#include "space/field.h"

void aledg_split_penalty_init(aledg_split_penalty *split, const aledg_geometry *geometry,
                              aledg_pool *pool)
{
    const aledg_space *space = geometry->space;
    const aledg_rule ends = aledg_lobatto(2);
    double value[2 * ALEDG_MAX_POINTS];
    aledg_lagrange_matrices(&space->rule, &ends, value, NULL);
    for (int i = 0; i < 2 * space->size; i++) value[i] *= value[i];
    split->squared_ends[0] = aledg_matrix_make(ALEDG_DOUBLE, ALEDG_EVEN, 2, space->size, value);
    aledg_cell_projection_init(&split->cells, geometry, pool);
}

typedef struct {
    const aledg_split_penalty *self;
    const aledg_penalty *penalty;
    const aledg_doubles *in;
    aledg_doubles *out;
    size_t batch_size;
} application;

/* The traces are the flux dA u . n, and by how much a unit multiplier changes it, over dA^2. */
static void trace(void *context, int batch, void *inside)
{
    const application *job = context;
    const aledg_penalty *penalty = job->penalty;
    const aledg_space *space = penalty->terms.space;
    aledg_doubles *out = job->out + batch * job->batch_size, *flux = inside;
    aledg_project_cells(&job->self->cells, penalty, batch, job->in + batch * job->batch_size, out);
    aledg_divergence_double.normal_flux(&penalty->terms, batch, out, flux);
    space->slope.kernels->trace(job->self->squared_ends, space->dimension,
                                (const aledg_doubles *)penalty->inverse_mass +
                                    (size_t)batch * space->points,
                                flux + space->surface_points, NULL);
    /* In a skewed cell the other axes' faces push the same way. */
    const aledg_cell_shape *shape = job->self->cells.shapes + batch;
    aledg_doubles *response = flux + space->surface_points;
    for (int axis = 0; axis < space->dimension; axis++)
        for (int q = 0; q < 2 * space->face_points; q++) *response++ *= shape->overlap[axis];
}

/* Turns the neighbours' fluxes into tau_C times the jump that will be left. */
static void find_multipliers(const aledg_penalty *penalty, int batch, const aledg_doubles *inside,
                             aledg_doubles *outside)
{
    const aledg_space *space = penalty->terms.space;
    const int d = space->dimension, points = space->face_points, surface = space->surface_points;
    const aledg_doubles *given = aledg_given(space->layout, batch, surface, penalty->given);
    const aledg_doubles *normal =
        (const aledg_doubles *)penalty->terms.normal + (size_t)batch * surface * (d + 1);
    for (int face = 0, at = batch * 2 * d; face < 2 * d; face++, at++) {
        const aledg_doubles sign = ((const aledg_doubles *)penalty->pressure_sign)[at];
        const aledg_doubles tau =
            penalty->factor * ((const aledg_doubles *)penalty->continuity)[at];
        for (int q = face * points; q < (face + 1) * points; q++) {
            aledg_doubles jump = inside[q] + sign * outside[q];
            if (given) jump -= 2 * given[q];
            const aledg_doubles inverse_area = normal[q * (d + 1) + d];
            outside[q] = tau * jump * inverse_area * inverse_area /
                         (inverse_area + tau * (inside[surface + q] + outside[surface + q]));
        }
    }
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_penalty *penalty = job->penalty;
    const aledg_space *space = penalty->terms.space;
    const int d = space->dimension, points = space->points, surface = space->surface_points;
    const aledg_doubles *normal =
        (const aledg_doubles *)penalty->terms.normal + (size_t)batch * surface * (d + 1);
    const aledg_doubles *inverse_mass =
        (const aledg_doubles *)penalty->inverse_mass + (size_t)batch * points;
    aledg_doubles *multiplier = outside, *out = job->out + batch * job->batch_size;
    aledg_doubles *force = aledg_scratch(space, points + surface), *traction = force + points;
    find_multipliers(penalty, batch, inside, multiplier);
    for (int c = 0; c < d; c++, out += points) {
        for (int q = 0; q < surface; q++) traction[q] = multiplier[q] * normal[q * (d + 1) + c];
        aledg_zero(points, force);
        aledg_lift(space, traction, NULL, force);
        for (int q = 0; q < points; q++) out[q] -= inverse_mass[q] * force[q];
    }
}

void aledg_penalize_in_turn(aledg_split_penalty *split, const aledg_penalty *penalty,
                            const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_space *space = penalty->terms.space;
    aledg_require(space->layout->precision == ALEDG_DOUBLE && penalty->mass_factor == 1);
    aledg_cell_projection_follow(&split->cells);
    aledg_sweep(&space->exchange, &(aledg_sweep_plan){2, trace, visit},
                &(application){split, penalty, in, out, (size_t)space->dimension * space->points});
}
