/* The inside of the public interface. */
#ifndef ALEDG_RUN_SIMULATION_H
#define ALEDG_RUN_SIMULATION_H

#include "aledg.h"
#include "run/state.h"

struct aledg_simulation {
    aledg_run_request request;
    aledg_run_state run;
    enum { ALEDG_ACCEPTED, ALEDG_PENDING, ALEDG_FAILED, ALEDG_RESUMED } last_try;
    bool *is_unset; /* [condition]: driven, and not displaced since the run was resumed */
    aledg_stop planned;
    aledg_schedule unplanned; /* as it was before that proposal, which a resumed run makes again */
};

#endif
