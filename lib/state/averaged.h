/* What [mean] averages, and the names and places of the results among a run's fields. */
#ifndef ALEDG_STATE_AVERAGED_H
#define ALEDG_STATE_AVERAGED_H

#include "state/problem.h"
#include "state/registry.h"

/* The series with the time over which the means reach back from each step. */
#define ALEDG_MEAN_DURATION "mean_duration"
/* A vector field, on a moving mesh only. */
#define ALEDG_MEAN_POSITION "mean_position"

/* The meanings of fields. */
#define ALEDG_MEAN_MEANING "mean over time"
#define ALEDG_COVARIANCE_MEANING "covariance over time"

typedef struct {
    char text[2 * ALEDG_LONGEST_NAME + 8];
} aledg_averaged_name;

/* The quantities are the velocity's components, the pressure, the scalars, and the viscosity if
 * that varies. The pairs with a covariance are uu vv ww uv uw vw pp, and TT uT vT wT for each
 * scalar T; in 2D without w. */
typedef struct {
    int dimension;
    int count, pair_count;
    const char **name;
    int (*pair)[2];
} aledg_averaged;

/* Check the pool afterwards. */
aledg_averaged aledg_list_averaged(const aledg_problem *problem, int dimension, aledg_pool *pool);

/* Such as "mean_u" and "uv". */
aledg_averaged_name aledg_mean_name(const aledg_averaged *list, int quantity);
aledg_averaged_name aledg_covariance_name(const aledg_averaged *list, int pair);

/* On each face of the boundary, the shear's components and then its magnitude are averaged at the
 * Gauss points. A cell's values, as [face][quantity][point], fill as many vector fields of the
 * frames as they need. Those are named "mean_wall_0" and so on. */
static inline int aledg_wall_mean_fields(int dimension, int degree)
{
    return (2 * (dimension + 1) + degree) / (degree + 1);
}

aledg_averaged_name aledg_wall_mean_name(int field);

#endif
