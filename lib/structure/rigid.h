/* The equations of free rigid bodies: inertia times acceleration = the case's load + the fluid's
 * load. Vectors have an entry for each free coordinate. Calls are local, and alike on all ranks. */
#ifndef ALEDG_STRUCTURE_RIGID_H
#define ALEDG_STRUCTURE_RIGID_H

#include "motion/path.h"

/* The fluid's answer to the bodies, as far as it is linear: about a known acceleration its load is
 * load - added_mass (new acceleration - acceleration). */
typedef struct {
    const double *load;
    const double *added_mass; /* [freedom][freedom] */
} aledg_fluid_response;

/* The loads that the case gives, for the tried pose. */
int aledg_given_loads(const aledg_path *path, double *loads, aledg_error *error);

/* The condition on a body's boundary, and a freedom's part of that one's ALEDG_LOAD_VALUES. */
int aledg_body_condition(const aledg_path *path, int body);
double aledg_load_on_freedom(const aledg_path *path, const aledg_freedom *freedom,
                             const double *loads);

/* Places the tried pose's free bodies for these accelerations, and gives the load that each freedom
 * then needs from the fluid. */
int aledg_accelerate_bodies(aledg_path *path, const double *acceleration, double *needed,
                            aledg_error *error);

/* Replaces the acceleration by the one that balances that response. `work` holds count (count + 4)
 * values. */
int aledg_solve_structure(aledg_path *path, aledg_fluid_response fluid, double *acceleration,
                          double *work, aledg_error *error);

/* The fastest rate at which their loads make the bodies swing or slow down, after a try. */
double aledg_structure_rate(const aledg_path *path, aledg_fluid_response fluid);

#endif
