/* Which condition of the problem holds on each boundary face. */
#ifndef ALEDG_GRID_CONDITIONS_H
#define ALEDG_GRID_CONDITIONS_H

#include "grid/placement.h"
#include "operator/operator.h"
#include "state/problem.h"

typedef struct {
    aledg_local cell;
    int face;
    int condition; /* index in the problem */
    int carrier;   /* the condition that it moves with: its own, unless `where` picked it on another
                    */
    int boundary;  /* index in the mesh */
} aledg_boundary_face;

typedef struct {
    const aledg_problem *problem;
    int count;
    aledg_boundary_face *faces; /* this rank's, by cell */
    aledg_mirrors mirrors;
    bool pressure_fixed, has_boundary; /* on any rank */

    /* Surfaces that carry loads: the mesh's boundaries, then the conditions with `where`. */
    int surfaces;
    const char **surface_names;
    int *surface_of_condition; /* -1 without `where` */
    int *body_of_condition;    /* or -1 */
} aledg_conditions;

/* Collective. A `where` comes first, in the order of the case; then the face's name; then "*". */
int aledg_conditions_init(aledg_conditions *conditions, const aledg_problem *problem,
                          const aledg_placement *placement, aledg_pool *pool, aledg_error *error);

/* The surfaces in whose loads a face counts; conditions follow the surfaces. Returns how many. */
enum { ALEDG_MOST_SINKS = 5 };
int aledg_load_sinks(const aledg_conditions *conditions, const aledg_boundary_face *face,
                     int sinks[ALEDG_MOST_SINKS]);

/* All of it, unlike a slip wall. */
static inline bool aledg_gives_velocity(aledg_condition_type type)
{
    return type == ALEDG_VELOCITY || type == ALEDG_WALL || type == ALEDG_INFLOW;
}

static inline bool aledg_gives_pressure(aledg_condition_type type)
{
    return type == ALEDG_TRACTION || type == ALEDG_OUTFLOW;
}

#endif
