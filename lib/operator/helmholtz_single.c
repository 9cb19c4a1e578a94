#include "operator/helmholtz.h"

typedef float real;
typedef aledg_floats lanes;
#include "operator/helmholtz_boundary.h"

void aledg_helmholtz_single(const void *self, const void *in, void *out, const aledg_hooks *hooks)
{
    application job = {self, in, out, hooks};
    aledg_require(job.self->space->layout->precision == ALEDG_SINGLE);
    sweep(&job);
}
