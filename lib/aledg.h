/* libaledg: incompressible flow on moving meshes. aledg(3) is the manual of this interface.
 *
 * It attaches a structure of your own to a case: set the displacement of a boundary, try a step,
 * read the fluid's loads, and then accept the step or try it again.
 *
 * Calls that take an error are collective, and fail on all ranks alike: they return -1 or NULL, and
 * set the message. Vectors have three entries, in 2D too. */
#ifndef ALEDG_H
#define ALEDG_H

#include <mpi.h>

#define ALEDG_VERSION "0.1.0"

#ifdef __cplusplus
extern "C" {
#endif

/* Why a call failed: the place, the cause and, where there is one, the cure. */
typedef struct aledg_error {
    char message[1024];
} aledg_error;

typedef struct aledg_simulation aledg_simulation;

/* Sets up a case on a mesh at time 0. `settings` is NULL, or a list of "SECTION.KEY=VALUE" that
 * ends with NULL. Unless `output` is NULL, accepted steps go to a run file of that name. */
aledg_simulation *aledg_open(const char *case_name, const char *mesh, const char *const *settings,
                             const char *output, MPI_Comm comm, aledg_error *error);

/* Goes on with a run file from its checkpoint, whose time aledg_time then gives. `settings` may
 * change what they may for aledg-run --resume. Set the displacement of each driven boundary before
 * the first try. */
aledg_simulation *aledg_resume(const char *output, const char *const *settings, MPI_Comm comm,
                               aledg_error *error);

/* Saves the last accepted step for aledg_resume. That also happens every output.checkpoint seconds,
 * and on closing. */
int aledg_save_checkpoint(aledg_simulation *simulation, aledg_error *error);

/* Finishes the run file, and frees the simulation even if that fails. NULL is no error. */
int aledg_close(aledg_simulation *simulation, aledg_error *error);

/* The time of the last accepted step, the time that the case asks for next, and the case's end. */
double aledg_time(const aledg_simulation *simulation);
double aledg_next_time(const aledg_simulation *simulation);
double aledg_end_time(const aledg_simulation *simulation);

/* The number of this rank's points on the faces of the case's [boundary NAME]. */
int aledg_count_points(aledg_simulation *simulation, const char *boundary, aledg_error *error);

/* Their unmoved positions, as [point][3]. */
int aledg_get_points(aledg_simulation *simulation, const char *boundary, double *positions,
                     aledg_error *error);

/* Their displacement from there, as [point][3], for the tries to come. The boundary must have
 * `driven = yes`. */
int aledg_set_displacement(aledg_simulation *simulation, const char *boundary,
                           const double *displacements, aledg_error *error);

/* Solves the step from the last accepted time to this one. A failure loses nothing accepted. */
int aledg_try_step(aledg_simulation *simulation, double time, aledg_error *error);

/* The fluid's force per area at the points, as [point][3], and each point's share of the area, in
 * the step last tried. `areas` may be NULL. */
int aledg_get_tractions(aledg_simulation *simulation, const char *boundary, double *tractions,
                        double *areas, aledg_error *error);

/* The fluid's force on the whole boundary in the step last tried, and its torque about the origin,
 * or about the centre of a [body]. Either may be NULL. */
int aledg_get_force(aledg_simulation *simulation, const char *boundary, double force[3],
                    double torque[3], aledg_error *error);

/* Keeps the step last tried, and records it. */
int aledg_accept_step(aledg_simulation *simulation, aledg_error *error);

#ifdef __cplusplus
}
#endif

#endif
