/* The stress at the points of a cell. */
#include "operator/stress_stages.h"

#include "space/jacobian.h"

/* The gradient is times the mass. Returns twice the change of the viscosity. */
ALEDG_KERNEL aledg_doubles add_tangent(int d, const aledg_stress *self, size_t at,
                                       aledg_doubles gradient[3][3], aledg_doubles stress[3][3])
{
    const aledg_doubles *tangent = self->tangent + at * (1 + aledg_metric_entries(d)),
                        *strain = tangent + 1;
    const aledg_doubles inverse = self->geometry->inverse_mass[at];
    aledg_doubles product = {0}, square = {0}, dilation = {0};
    ALEDG_FOR_AXES (c, d) {
        dilation += gradient[c][c];
        ALEDG_FOR_AXES (i, d) {
            const aledg_doubles entry = strain[aledg_metric_index(d, c, i)];
            product += entry * gradient[c][i];
            square += entry * entry;
        }
    }
    const aledg_doubles factor =
        tangent[0] * (self->is_whole ? inverse * product - square : inverse * product);
    const aledg_doubles bulk = aledg_larger(
        -self->damping * tangent[0] * square - 2 * self->viscosity[at], aledg_splat(0));
    ALEDG_FOR_AXES (c, d) {
        stress[c][c] += (1 - 1.0 / d) * bulk * inverse * dilation;
        ALEDG_FOR_AXES (i, d) stress[c][i] += factor * strain[aledg_metric_index(d, c, i)];
    }
    return factor;
}

ALEDG_KERNEL void take_stress(int d, aledg_stress_law kind, const aledg_stress *self, int batch,
                              aledg_doubles *restrict slopes)
{
    const int points = self->geometry->space->points;
    for (size_t q = 0, at = (size_t)batch * points; q < (size_t)points; q++, at++) {
        const aledg_doubles *cofactor = self->geometry->cofactor + at * d * d;
        const aledg_doubles inverse = self->geometry->inverse_mass[at],
                            viscosity = self->viscosity[at] * inverse;
        aledg_doubles gradient[3][3], stress[3][3], dilation = {0};
        ALEDG_FOR_AXES (c, d) {
            aledg_doubles slope[3];
            ALEDG_FOR_AXES (j, d) slope[j] = slopes[(c * d + j) * points + q];
            ALEDG_FOR_AXES (i, d) gradient[c][i] = aledg_inner_strided(d, slope, cofactor + i, d);
            dilation += 2.0 / d * gradient[c][c];
        }
        ALEDG_FOR_AXES (c, d)
            ALEDG_FOR_AXES (i, d) {
                const aledg_doubles other = c == i ? gradient[c][c] - dilation : gradient[i][c];
                stress[c][i] =
                    viscosity *
                    (kind == ALEDG_LAPLACIAN_STRESS ? gradient[c][i] : gradient[c][i] + other);
            }
        if (kind == ALEDG_LINEARIZED_STRESS)
            slopes[d * d * points + q] = add_tangent(d, self, at, gradient, stress);
        ALEDG_FOR_AXES (c, d)
            ALEDG_FOR_AXES (j, d)
                slopes[(c * d + j) * points + q] = aledg_inner(d, cofactor + j * d, stress[c]);
    }
}

void aledg_stress_of_slopes(const aledg_stress *self, aledg_stress_law kind, int batch,
                            aledg_doubles *slopes)
{
    const int d = self->geometry->space->dimension;
    if (kind == ALEDG_NEWTONIAN_STRESS)
        ALEDG_IN_DIMENSION(d, take_stress, ALEDG_NEWTONIAN_STRESS, self, batch, slopes);
    else
        ALEDG_IN_DIMENSION(d, take_stress, kind, self, batch, slopes);
}

void aledg_trace_fluxes(const aledg_stress *self, aledg_stress_law kind, int batch,
                        const aledg_doubles *in, aledg_doubles *flux)
{
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension;
    aledg_gradient(space, d, in, self->work);
    aledg_stress_of_slopes(self, kind, batch, self->work);
    for (int c = 0; c < d; c++)
        aledg_trace_stress(space, self->work + c * d * space->points,
                           flux + 2 * c * space->surface_points);
}
