/* A pressure that is linear in space. */
#ifndef ALEDG_GRID_LINEAR_PRESSURE_H
#define ALEDG_GRID_LINEAR_PRESSURE_H

#include <math.h>

/* level + slope . (x - centre) */
typedef struct {
    double level, slope[3], centre[3];
    double noise; /* the round-off of such a value within the mesh */
} aledg_linear_pressure;

/* The point's components lie `stride` values apart. */
static inline double aledg_linear_value(const aledg_linear_pressure *pressure, int dimension,
                                        const double *point, int stride)
{
    double rise = 0;
    for (int i = 0; i < dimension && i < 3; i++)
        rise += pressure->slope[i] * (point[i * stride] - pressure->centre[i]);
    return pressure->level + rise;
}

/* A value's departure from it. One of round-off is none, so that still water is exactly still. */
static inline double aledg_departure(const aledg_linear_pressure *pressure, double whole,
                                     double reference)
{
    return fabs(whole - reference) > pressure->noise ? whole - reference : 0;
}

#endif
