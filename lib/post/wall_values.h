/* What the flow does at a point of a boundary. */
#ifndef ALEDG_POST_WALL_VALUES_H
#define ALEDG_POST_WALL_VALUES_H

#include "post/sample.h"

/* The places in a row of values. Each scalar and its outward diffusive flux follow. */
enum {
    ALEDG_WALL_POSITION,
    ALEDG_WALL_NORMAL = ALEDG_WALL_POSITION + 3, /* out of the fluid */
    ALEDG_WALL_AREA = ALEDG_WALL_NORMAL + 3,     /* per unit of the face's own coordinates */
    ALEDG_WALL_PRESSURE,
    ALEDG_WALL_SHEAR, /* the viscous stress on the boundary */
    ALEDG_WALL_SCALARS = ALEDG_WALL_SHEAR + 3
};

/* Fails unless the problem has the run's scalars. */
int aledg_check_wall_scalars(const aledg_run_file *run, const aledg_problem *problem,
                             aledg_error *error);

/* Fills a zeroed row at a place xi on a face of a cell that has all scalars. A cell of a bare mesh
 * needs no problem, and gives the values up to the area. */
void aledg_wall_values(const aledg_element *element, const aledg_problem *problem,
                       const aledg_cell_fields *cell, int face, const double xi[3], double *row);

#endif
