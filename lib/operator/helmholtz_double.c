#include "operator/helmholtz.h"

typedef double real;
typedef aledg_doubles lanes;
#include "operator/helmholtz_boundary.h"

void aledg_helmholtz_double(const void *self, const void *in, void *out, const aledg_hooks *hooks)
{
    application job = {self, in, out, hooks};
    aledg_require(job.self->space->layout->precision == ALEDG_DOUBLE);
    sweep(&job);
}
