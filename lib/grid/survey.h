/* The boundary as a whole, for what needs more than one rank's share. */
#ifndef ALEDG_GRID_SURVEY_H
#define ALEDG_GRID_SURVEY_H

#include "grid/grid.h"

/* Collective. Fills [cell][face] of the whole mesh with the index of each face's condition, or -1
 * on an inner face. */
void aledg_grid_gather_conditions(const aledg_grid *grid, int *condition_of_face);

/* Local. At the grid's present position. */
double aledg_grid_face_area(const aledg_grid *grid, const aledg_boundary_face *face);

/* Collective. That of all faces of a condition. */
double aledg_grid_condition_area(const aledg_grid *grid, int condition);

#endif
