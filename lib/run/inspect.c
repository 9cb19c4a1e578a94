#include "run/inspect.h"

#include "base/parallel.h"
#include "base/text.h"

static int remark_on_case(aledg_run_state *run, aledg_error *error)
{
    char *rest = aledg_pool_string(&run->pool, aledg_case_warnings(run->inputs.flow_case));
    if (aledg_pool_check(&run->pool, error)) return -1;
    for (const char *line; (line = aledg_text_next_line(&rest));) aledg_run_remark(run, "%s", line);
    return 0;
}

int aledg_run_inspect(aledg_run_state *run, aledg_error *error)
{
    return aledg_agree(run->comm, run->rank == 0 && remark_on_case(run, error), error);
}
