/* Planes of one coordinate, and how they pass through a cell. */
#ifndef ALEDG_POST_LEVELS_H
#define ALEDG_POST_LEVELS_H

#include "base/polynomial.h"

#include <stdbool.h>

/* The coordinate on the Gauss points of a cell, which form lines along the cell's axis in which it
 * changes most. */
typedef struct {
    int dimension;
    const aledg_rule *rule;
    const double *level; /* [point] */
    int lines, stride;
    double ends[2][ALEDG_MAX_POINTS]; /* the Lagrange polynomials there */
    double lowest, highest;           /* over the ends of the lines */
    double slack;                     /* levels that are this close are the same */
    bool is_layered;                  /* all lines have the same levels */
} aledg_cell_levels;

/* The rule and the levels must outlive the result. */
aledg_cell_levels aledg_levels_of(int dimension, const aledg_rule *rule, const double *level);

/* Where a plane meets a line. Any field there is the sum of value[i] field[first + i stride]. */
typedef struct {
    int first;
    double value[ALEDG_MAX_POINTS];
    /* Times det J there, it is the line's share of the plane. A plane along a face belongs to each
     * side by half. */
    double weight;
} aledg_crossing;

/* Returns false if it does not. */
bool aledg_cross_line(const aledg_cell_levels *cell, int line, double level,
                      aledg_crossing *crossing);

static inline double aledg_at_crossing(const aledg_cell_levels *cell,
                                       const aledg_crossing *crossing, const double *field)
{
    double sum = 0;
    for (int i = 0; i < cell->rule->size; i++)
        sum += crossing->value[i] * field[crossing->first + i * cell->stride];
    return sum;
}

#endif
