/* The mesh and the bodies at the levels of the clock. The schemes see nothing of a motion but these
 * positions. Calls are collective and fail on all ranks alike, unless marked local. */
#ifndef ALEDG_MOTION_PATH_H
#define ALEDG_MOTION_PATH_H

#include "motion/bodies.h"
#include "motion/motion.h"
#include "state/component.h"

typedef struct {
    aledg_doubles *position; /* the unmoved mesh itself, if that stays fixed */
    double *bodies;          /* [body][ALEDG_BODY_VALUES] */
} aledg_pose;

/* A structure sets the free coordinates of the tried pose. Others only read. */
typedef struct {
    aledg_grid *grid;
    const aledg_clock *clock;
    aledg_motion motion;
    aledg_free_coordinates free;
    aledg_pose past[ALEDG_MAX_LEVELS], tried;
    double *earlier_bodies; /* room for two more sets of them */
} aledg_path;

/* Places the grid at time 0. A path of all zeros may be freed too. */
int aledg_path_init(aledg_path *path, aledg_grid *grid, const aledg_clock *clock,
                    aledg_error *error);
void aledg_path_free(aledg_path *path);

/* Places the grid at the clock's newest level, with the free coordinates of `bodies`. */
int aledg_path_start(aledg_path *path, const double *bodies, aledg_error *error);

/* It begins a step with the prescribed coordinates, and leaves the grid to the flow's try. */
aledg_component aledg_path_component(aledg_path *path);

/* Sets a pose as prescribed for a time. Free coordinates are 0. */
int aledg_path_place(aledg_path *path, double time, const aledg_pose *pose, aledg_error *error);

/* grid_velocity.c. Moves the grid to the clock's step, for the bodies of the tried pose, and gives
 * it its velocity. It overwrites the work vectors. */
int aledg_path_move_grid(aledg_path *path, bool steps_are_short, aledg_error *error);

/* How many levels of the past have a position. Older ones serve only the solvers' guesses. */
static inline int aledg_placed_levels(const aledg_problem *problem)
{
    return problem->order > problem->pressure_order ? problem->order : problem->pressure_order;
}

/* Local. The past's part in the step's backward difference of one of the bodies' values. */
double aledg_body_history(const aledg_path *path, int at);

#endif
