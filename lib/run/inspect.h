/* What is impossible or doubtful in a set-up, named before the first step. */
#ifndef ALEDG_RUN_INSPECT_H
#define ALEDG_RUN_INSPECT_H

#include "run/state.h"

/* Collective. Warns of the doubtful, and fails on the impossible. */
int aledg_run_inspect(aledg_run_state *run, aledg_error *error);

#endif
