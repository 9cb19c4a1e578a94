/* Finding the terms of the case that change in time, and the places at which they do. */
#ifndef ALEDG_MONITOR_SIGNAL_SEARCH_H
#define ALEDG_MONITOR_SIGNAL_SEARCH_H

#include "grid/grid.h"
#include "state/signals.h"

/* Collective. */
int aledg_signals_init(aledg_signals *signals, const aledg_grid *grid, aledg_pool *pool,
                       aledg_error *error);

#endif
