/* Refusing work that cannot fit. Linux grants memory that it lacks, and kills the process later. */
#ifndef ALEDG_BASE_MEMORY_H
#define ALEDG_BASE_MEMORY_H

#include "base/parallel.h"

/* Bytes: what the machine or the control group has for all its processes, and what one may take. */
double aledg_machine_memory(void);
double aledg_process_memory(void);

/* Fails with "WHAT needs ..." if the bytes are more than those available. */
int aledg_check_room(double bytes, double available, const char *what, aledg_error *error);

/* The same for this process. */
int aledg_check_memory(double bytes, const char *what, aledg_error *error);

/* Collective. The same for what each rank holds already and these bytes more, and for the ranks of
 * each machine together. */
int aledg_check_growth(MPI_Comm comm, double bytes, const char *what, aledg_error *error);

#endif
