/* The supplier of node positions. The schemes see nothing of a motion but these. */
#ifndef ALEDG_MOTION_MOTION_H
#define ALEDG_MOTION_MOTION_H

#include "grid/cloud.h"
#include "motion/blend.h"
#include "motion/deform.h"

typedef struct {
    const aledg_placement *placement;
    int64_t calls;
    aledg_cloud formulas;

    /* Without formulas the mesh follows its boundaries. */
    aledg_blend blend;
    aledg_deformation deformation;
    aledg_doubles *rest, *displacement; /* [axis][batch][node] */
} aledg_motion;

bool aledg_problem_moves(const aledg_problem *problem);

/* Collective. A motion of all zeros may be freed too. */
int aledg_motion_init(aledg_motion *motion, const aledg_conditions *conditions,
                      const aledg_placement *placement, aledg_pool *pool, aledg_error *error);
void aledg_motion_free(aledg_motion *motion);

/* Collective. The positions at a time, with the bodies at bodies[body][ALEDG_BODY_VALUES], for a
 * mesh that moves. They depend on nothing earlier. */
int aledg_motion_place(aledg_motion *motion, double time, const double *bodies,
                       aledg_doubles *position, aledg_error *error);

/* Collective. The same less the unmoved positions, which keeps the digits of a small motion. */
int aledg_motion_displace(aledg_motion *motion, double time, const double *bodies,
                          aledg_doubles *displacement, aledg_error *error);

#endif
