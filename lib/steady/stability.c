/* Whether a disturbance of the steady state grows, so that a march would never end there.
 *
 * One that goes with exp(lambda t) is an eigenvector of the backward step (s M + J)^-1 s M, with
 * the value s / (s - lambda). It grows if that lies outside the circle through 0 and 1, and
 * Arnoldi's method soon finds what lies well outside. Each step is a solve with factors, so this is
 * affordable in 2D only, and on a large mesh at a lower degree. */
#include "steady/private.h"

#include "solver/ritz.h"
#include "space/field.h"

static void take_backward_step(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_steady *steady = self;
    aledg_zero(steady->size, out);
    aledg_steady_add_mass(steady, steady->inverse.point.rate, in, out);
    aledg_inverse_apply(steady, out);
    const aledg_steady_part *pressure = &steady->parts[ALEDG_PRESSURE_PART];
    aledg_zero(pressure->size, out + pressure->start);
}

/* Noise without any symmetry, and the same on any ranks. */
static void disturb(const aledg_steady *steady, aledg_doubles *vector)
{
    const aledg_domain *domain = &steady->grid->domain;
    aledg_zero(steady->size, vector);
    for (int p = 0; p < steady->count; p++) {
        const aledg_steady_part *part = &steady->parts[p];
        const int size = part->components * part->geometry->space->points;
        for (aledg_local cell = 0; cell < domain->cells; cell++)
            for (int i = 0; i < size; i++) {
                const double seed = (double)(domain->global[cell] % 100003) + M_SQRT2 * i + M_E * p;
                vector[part->start + (size_t)(cell / ALEDG_LANES) * size + i][cell % ALEDG_LANES] =
                    part->scale * sin(seed * seed);
            }
    }
}

/* A slow flow is stable, unless forces or sources feed on it. */
static bool is_surely_stable(const aledg_steady *steady, double reynolds)
{
    const aledg_problem *problem = steady->problem;
    unsigned uses = 0;
    for (int i = 0; i < 3; i++) uses |= aledg_formula_uses(problem->force[i]);
    for (int s = 0; s < problem->scalar_count; s++)
        uses |= aledg_formula_uses(problem->scalars[s].source);
    return reynolds < 30 && !(uses & ALEDG_USES_UNKNOWNS);
}

/* The fastest growth that has converged well enough to be outside the circle, or 0. */
static double complex fastest_growth(const aledg_ritz_value *values, int count, double shift)
{
    double complex fastest = 0;
    for (int i = 0; i < count; i++) {
        const double beyond = cabs(values[i].value - 0.5) - 0.5;
        const double complex rate = shift * (1 - 1 / values[i].value);
        if (beyond > 2e-3 && values[i].residual < 0.03 * beyond && cabs(values[i].value) > 0.05 &&
            creal(rate) > creal(fastest))
            fastest = rate;
    }
    return fastest;
}

static void tell(aledg_steady *steady, double complex rate)
{
    aledg_error period = {{0}};
    if (cimag(rate) != 0)
        aledg_error_set(&period, ", and swings with a period of about %.2g",
                        2 * M_PI / fabs(cimag(rate)));
    aledg_error_set(&steady->doubts[steady->doubt_count++],
                    "warning: this steady state is unstable: a disturbance doubles in about %.2g "
                    "units of time%s. The real flow will not stay here; march in time, without "
                    "time.steady",
                    M_LN2 / creal(rate), period.message);
}

/* Per direction: enough for about 5000 in all, which finds a wake's or a layer's first mode. */
static int choose_functions(const aledg_grid *grid)
{
    const double wanted = ceil(sqrt(5000 / (double)grid->domain.mesh->cells));
    return (int)fmin(fmax(wanted, 2), grid->space.size);
}

int aledg_check_stability(aledg_steady *steady, aledg_error *error)
{
    const double viscosity = steady->grid->viscosity;
    const double length = aledg_flow_smallest_length(steady->flow),
                 speed = aledg_flow_accepted(steady->flow).speed;
    if (steady->grid->space.dimension > 2 || is_surely_stable(steady, speed * length / viscosity))
        return 0;
    /* About the frequency at which a wake sheds, or the rate of the slowest viscous decay. */
    const double shift =
        3 * speed / length + 10 * aledg_least_diffusivity(steady) / (length * length);
    for (int g = 0; g < steady->inverse.count; g++)
        aledg_system_inverse_truncate(steady->inverse.groups[g], choose_functions(steady->grid));
    const int status = aledg_inverse_renew(steady, shift, error);
    if (status) return status < 0 ? -1 : 0;
    aledg_gmres_system step = aledg_steady_krylov(steady, take_backward_step);
    step.restart = 40;
    aledg_ritz_value values[ALEDG_RESTART];
    disturb(steady, steady->right_side);
    take_backward_step(steady, steady->right_side, steady->change);
    const int count = aledg_find_ritz_values(&step, steady->change, values);
    const double complex rate = fastest_growth(values, count, shift);
    if (creal(rate) > 0) tell(steady, rate);
    return 0;
}
