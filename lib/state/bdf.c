#include "state/bdf.h"

aledg_stencil aledg_extrapolation(int order, double time, const double *past)
{
    aledg_stencil stencil = {.count = order};
    for (int i = 0; i < order; i++) {
        stencil.weight[i] = 1;
        for (int j = 0; j < order; j++)
            if (j != i) stencil.weight[i] *= (time - past[j]) / (past[i] - past[j]);
    }
    return stencil;
}

aledg_stencil aledg_backward_difference(int order, double time, const double *past, double *rate)
{
    aledg_stencil stencil = aledg_extrapolation(order, time, past);
    *rate = 0;
    for (int i = 0; i < order; i++) *rate += 1 / (time - past[i]);
    for (int i = 0; i < order; i++) stencil.weight[i] /= (time - past[i]) * *rate;
    return stencil;
}
