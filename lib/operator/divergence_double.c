#include "operator/divergence.h"

typedef double real;
typedef aledg_doubles lanes;
#include "operator/divergence_kernels.h"

const aledg_divergence_kernels aledg_divergence_double = {normal_flux, divergence, test};
