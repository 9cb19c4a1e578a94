/* hypre's error flag, memory location and life belong to the process, and a program that links this
 * library may use hypre too. So every call to it happens within a visit, which puts them back. */
#ifndef ALEDG_SOLVER_HYPRE_VISIT_H
#define ALEDG_SOLVER_HYPRE_VISIT_H

#include <stdbool.h>

typedef struct {
    int errors, memory_location, execution_policy;
} aledg_hypre_visit;

/* Starts hypre if need be, with no error and on the host's memory, where a build for GPUs would
 * choose the device's. hypre is never finalized: that would end it for the program as well. */
aledg_hypre_visit aledg_hypre_enter(void);

/* Returns the errors of the visit. */
int aledg_hypre_leave(aledg_hypre_visit visit);

/* Whether hypre has been refused memory, upon which it calls MPI_Abort without a word. */
bool aledg_hypre_lacks_memory(void);

#endif
