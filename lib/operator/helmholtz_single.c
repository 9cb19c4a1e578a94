#include "operator/helmholtz.h"

typedef float real;
typedef aledg_floats lanes;
#include "operator/helmholtz_boundary.h"

void aledg_helmholtz_single(const void *self, const void *in, void *out, const aledg_hooks *hooks)
{
    application job = {self, in, out, hooks};
    aledg_require(job.self->space->layout->precision == ALEDG_SINGLE);
    const aledg_sweep_plan plan = {2 * job.self->components, trace, visit_with_boundary};
    aledg_sweep(&job.self->space->exchange, &plan, &job);
}
