/* Starting MPI, alone or under a launcher such as mpirun, and finding the user's real streams. */
#ifndef ALEDG_RUN_LAUNCH_H
#define ALEDG_RUN_LAUNCH_H

#include "base/error.h"

#include <stdbool.h>

/* Whether a launcher has started this process as one of its ranks. */
bool launch_is_parallel(void);

/* Starts MPI unless it runs, and returns the rank. MPI ends when the process does. Under the
 * launcher of another MPI, this exits with a message. */
int launch_start(void);

/* Whether the user's end of a standard stream is a terminal. mpirun hides that from its ranks. */
bool launch_is_terminal(int descriptor);

/* MPICH's launcher aborts when its pipe to the first rank is full, before any rank could say why.
 * So this says it while the mesh is still small. */
void launch_note_piped_mesh(void);

/* mpirun relays standard output through a terminal of its own, and drops write errors. This makes
 * the launcher's own standard output ours, or fails. */
int launch_take_output(aledg_error *error);

#endif
