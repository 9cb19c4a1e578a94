/* The residual R(x) of all steady equations, and its Jacobian by differences. So whatever a formula
 * of the case does with the unknowns, Newton's method knows of it. */
#include "steady/private.h"

#include "base/parallel.h"
#include "space/field.h"

static size_t first_scalar(const aledg_steady *steady)
{
    return steady->grid->size + steady->grid->pressure_size;
}

int aledg_steady_begin(aledg_steady *steady, aledg_error *error)
{
    for (int p = ALEDG_FIRST_SCALAR_PART; p < steady->count; p++)
        aledg_copy(steady->parts[p].size,
                   aledg_scalar_field(steady->scalars, p - ALEDG_FIRST_SCALAR_PART),
                   steady->x + steady->parts[p].start);
    if (steady->scalars)
        aledg_scalars_offer_steady(steady->scalars, steady->x + first_scalar(steady));
    if (aledg_flow_begin_steady(steady->flow, steady->x, error)) return -1;
    aledg_choose_scales(steady);
    if (steady->scalars)
        aledg_scalars_begin_steady(steady->scalars, steady->parts[ALEDG_VELOCITY_PART].scale);
    aledg_find_floating_levels(steady);
    return 0;
}

int aledg_steady_residual(aledg_steady *steady, const aledg_doubles *x, aledg_doubles *out,
                          aledg_error *error)
{
    const size_t first = first_scalar(steady);
    if (steady->scalars) aledg_scalars_offer_steady(steady->scalars, x + first);
    if (aledg_flow_steady_residual(steady->flow, x, steady->is_local, out, error) ||
        (steady->scalars && aledg_scalars_steady_residual(steady->scalars, x, x + first,
                                                          steady->is_local, out + first, error)))
        return -1;
    if (!steady->is_local) aledg_balance_levels(steady, out);
    return 0;
}

/* The whole form leaves its penalty weights to the local one. */
int aledg_steady_linearize(aledg_steady *steady, bool is_local, double rate, aledg_error *error)
{
    steady->rate = rate;
    steady->status = 0;
    steady->is_local = false;
    if (aledg_steady_residual(steady, steady->x, steady->residual, error)) return -1;
    steady->is_local = is_local;
    return is_local ? aledg_steady_residual(steady, steady->x, steady->residual, error) : 0;
}

void aledg_steady_add_mass(const aledg_steady *steady, double factor, const aledg_doubles *in,
                           aledg_doubles *out)
{
    const aledg_grid *grid = steady->grid;
    for (int p = 0; p < steady->count; p++) {
        const aledg_steady_part *part = &steady->parts[p];
        if (p != ALEDG_PRESSURE_PART)
            aledg_weigh(&grid->layout, part->components, grid->space.points, factor,
                        grid->geometry.mass, in + part->start, 1, out + part->start);
    }
}

static double relative_peak(const aledg_steady *steady, const aledg_doubles *vector)
{
    double peak = 0;
    for (const aledg_steady_part *part = steady->parts; part < steady->parts + steady->count;
         part++) {
        aledg_doubles square = {0};
        for (size_t at = part->start; at < part->start + part->size; at++)
            square = aledg_larger(square, vector[at] * vector[at]);
        peak = fmax(peak, sqrt(aledg_lane_max(square)) / part->scale);
    }
    return aledg_max(steady->grid->comm, peak);
}

/* The stiff terms are linear, and their round-off is what counts. So the difference is much wider
 * than the usual root of the precision. */
void aledg_steady_product(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    aledg_steady *steady = self;
    const double peak = relative_peak(steady, in), step = peak > 0 ? 1e-5 / peak : 1;
    aledg_combine(steady->size, 2, (const double[2]){1, step},
                  (const aledg_doubles *const[2]){steady->x, in}, steady->shifted);
    if (steady->status == 0)
        steady->status = aledg_steady_residual(steady, steady->shifted, out, &steady->failure);
    const double inverse_step = steady->status ? NAN : 1 / step;
    for (size_t at = 0; at < steady->size; at++)
        out[at] = (out[at] - steady->residual[at]) * inverse_step;
    aledg_steady_add_mass(steady, steady->rate, in, out);
}
