/* Where a run's wall time goes. Each stage names itself as it starts, and is charged until the next
 * does; so waiting for other ranks counts towards the stage that waits. */
#ifndef ALEDG_STATE_PROFILE_H
#define ALEDG_STATE_PROFILE_H

typedef enum {
    ALEDG_IN_SETUP,
    ALEDG_IN_MOTION,
    ALEDG_IN_GEOMETRY,
    ALEDG_IN_BOUNDARY,
    ALEDG_IN_MULTIGRID_SETUP,
    ALEDG_IN_CONVECTION,
    ALEDG_IN_COUPLING,
    ALEDG_IN_PRESSURE,
    ALEDG_IN_MOMENTUM,
    ALEDG_IN_PENALTY,
    ALEDG_IN_COUPLED,
    ALEDG_IN_MEASURES,
    ALEDG_IN_OUTPUT,
    ALEDG_IN_SCALARS,
    ALEDG_ACTIVITIES
} aledg_activity;

typedef struct {
    double seconds[ALEDG_ACTIVITIES];
    aledg_activity current;
    double since; /* by MPI_Wtime */
} aledg_profile;

/* Does nothing to NULL. */
void aledg_profile_enter(aledg_profile *profile, aledg_activity activity);

const char *aledg_activity_name(aledg_activity activity);

#endif
