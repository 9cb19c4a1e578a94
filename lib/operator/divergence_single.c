#include "operator/divergence.h"

typedef float real;
typedef aledg_floats lanes;
#include "operator/divergence_kernels.h"

const aledg_divergence_kernels aledg_divergence_single = {normal_flux, divergence, test};
