/* A sparse symmetric positive system, solved approximately by one cycle of hypre's BoomerAMG.
 *
 * The caller's vectors hold copies of the unknowns: a right side is summed over the copies, and
 * each copy gets the solution. Calls are collective. */
#ifndef ALEDG_SOLVER_AMG_H
#define ALEDG_SOLVER_AMG_H

#include "base/parallel.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct aledg_amg aledg_amg;

/* This rank owns unknowns first to first + owned - 1. Copy i stands for unknown[i], or for a fixed
 * zero if that is negative. */
aledg_amg *aledg_amg_create(MPI_Comm comm, int64_t first, int64_t owned, int copies,
                            const int64_t *unknown, aledg_error *error);
void aledg_amg_free(aledg_amg *amg);

/* About the memory that a system takes. */
double aledg_amg_bytes(int dimension, double unknowns, double copies);

/* A new matrix is the sum of dense blocks of up to 8 unknowns; negative ones are left out. Adding
 * is local. A singular matrix must have been shifted a little to be positive. */
int aledg_amg_begin(aledg_amg *amg, int dimension, aledg_error *error);
void aledg_amg_add(aledg_amg *amg, int size, const int64_t *unknowns, const double *block);
int aledg_amg_finish(aledg_amg *amg, aledg_error *error);

/* In place. With `singular`, the mean of the right side is taken out first. */
void aledg_amg_solve(aledg_amg *amg, bool singular, float *copies);

/* Gives each copy the sum over the copies of its unknown. It needs no matrix. */
void aledg_amg_sum(aledg_amg *amg, double *copies);

#endif
