#include "operator/penalty.h"

typedef double real;
typedef aledg_doubles lanes;
static const aledg_divergence_kernels *const kernels = &aledg_divergence_double;
#include "operator/penalty_kernel.h"

void aledg_penalty_double(const void *self, const void *in, void *out, const aledg_hooks *hooks)
{
    apply(self, in, out, hooks);
}
