#include "operator/penalty.h"

typedef float real;
typedef aledg_floats lanes;
static const aledg_divergence_kernels *const kernels = &aledg_divergence_single;
#include "operator/penalty_kernel.h"

void aledg_penalty_single(const void *self, const void *in, void *out, const aledg_hooks *hooks)
{
    apply(self, in, out, hooks);
}
