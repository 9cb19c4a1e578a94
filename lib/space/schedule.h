/* The order of a sweep, and the stores of its traces. */
#ifndef ALEDG_SPACE_SCHEDULE_H
#define ALEDG_SPACE_SCHEDULE_H

#include "space/layout.h"

/* Fills the layout's schedule, and turns its links' slots from batches into stores. */
int aledg_schedule(aledg_layout *layout, aledg_pool *pool, aledg_pool *scratch, aledg_error *error);

#endif
