/* Backward differences and extrapolation on uneven steps, from Lagrange polynomials in time. */
#ifndef ALEDG_STATE_BDF_H
#define ALEDG_STATE_BDF_H

enum { ALEDG_MAX_LEVELS = 3 };

/* An extrapolated term that damps or turns at a rate is stable in steps up to this over the rate.
 */
#define ALEDG_EXPLICIT_TURN 0.5

/* Weights of the accepted levels, newest first. */
typedef struct {
    int count;
    double weight[ALEDG_MAX_LEVELS];
} aledg_stencil;

static inline aledg_stencil aledg_one_level(int level)
{
    aledg_stencil stencil = {.count = level + 1};
    stencil.weight[level] = 1;
    return stencil;
}

/* y(time) = sum of weight[i] y(past[i]), for polynomials of degree below `order`. */
aledg_stencil aledg_extrapolation(int order, double time, const double *past);

/* y'(time) = rate (y(time) - sum of weight[i] y(past[i])), for polynomials up to degree `order`.
 * The rate is the paper's gamma_0 / dt, and the weights are its alpha_i / gamma_0. */
aledg_stencil aledg_backward_difference(int order, double time, const double *past, double *rate);

#endif
