/* The boundary as a whole, for checks that need more than one rank's share. */
#ifndef ALEDG_GRID_SURVEY_H
#define ALEDG_GRID_SURVEY_H

#include "grid/grid.h"

/* Collective. On the first rank, fills [cell][face] of the whole mesh with the index of each face's
 * condition, or -1 on an inner face. The others need as much room. */
void aledg_grid_gather_conditions(const aledg_grid *grid, int *condition_of_face);

#endif
