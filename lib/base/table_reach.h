/* Whether a formula will leave one of its tables, as far as that can be told before a run. */
#ifndef ALEDG_BASE_TABLE_REACH_H
#define ALEDG_BASE_TABLE_REACH_H

#include "base/formula.h"

/* Fails if it does so between two times by an argument of t alone. */
int aledg_formula_check_reach(const aledg_formula *formula, double start, double end,
                              aledg_error *error);

#endif
