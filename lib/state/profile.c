#include "state/profile.h"

#include <mpi.h>

void aledg_profile_enter(aledg_profile *profile, aledg_activity activity)
{
    if (!profile) return;
    const double now = MPI_Wtime();
    profile->seconds[profile->current] += now - profile->since;
    profile->current = activity;
    profile->since = now;
}

const char *aledg_activity_name(aledg_activity activity)
{
    static const char *const names[ALEDG_ACTIVITIES] = {[ALEDG_IN_SETUP] = "setup",
                                                        [ALEDG_IN_MOTION] = "motion",
                                                        [ALEDG_IN_GEOMETRY] = "geometry",
                                                        [ALEDG_IN_BOUNDARY] = "boundary",
                                                        [ALEDG_IN_MULTIGRID_SETUP] =
                                                            "multigrid_setup",
                                                        [ALEDG_IN_CONVECTION] = "convection",
                                                        [ALEDG_IN_COUPLING] = "gradient_divergence",
                                                        [ALEDG_IN_PRESSURE] = "pressure",
                                                        [ALEDG_IN_MOMENTUM] = "momentum",
                                                        [ALEDG_IN_PENALTY] = "penalty",
                                                        [ALEDG_IN_COUPLED] = "coupled",
                                                        [ALEDG_IN_MEASURES] = "measures",
                                                        [ALEDG_IN_OUTPUT] = "output",
                                                        [ALEDG_IN_SCALARS] = "scalars"};
    return names[activity];
}
