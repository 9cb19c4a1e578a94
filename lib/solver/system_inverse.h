/* An approximate inverse of a system, which is a fixed linear operator between its renewals.
 *
 * A small system in 2D is factored, and so is a lone cell in 3D. Any other gets a correction of
 * degree 1, with all its fields together, and then a sweep of incomplete factors at the full
 * degree. Calls are collective unless marked. */
#ifndef ALEDG_SOLVER_SYSTEM_INVERSE_H
#define ALEDG_SOLVER_SYSTEM_INVERSE_H

#include "solver/system.h"
#include "solver/wear.h"

/* In 3D the matrix of a velocity and a pressure is too large for a sweep. Where they are a system's
 * first two fields, it takes them one after the other. */
typedef struct {
    void *self;
    /* Readies the next two for the operator as it is now. */
    void (*prepare)(void *self);
    /* One operator that is much like the velocity's own, on its first component. */
    void (*apply_to_component)(void *self, const aledg_doubles *in, aledg_doubles *out);
    /* Turns the pressure's residual into a correction, and takes its gradient off the velocity's.
     */
    void (*relax_pressure)(void *self, aledg_doubles *vector);
} aledg_segregation;

typedef struct aledg_system_inverse aledg_system_inverse;

/* The system's fields must outlive it, and get their units before each renewal. The segregation is
 * NULL for a system without a velocity. The two vectors are its scratch, which it may share. It
 * takes its own memory at the first renewal. The caller checks the pool. */
aledg_system_inverse *aledg_system_inverse_create(const aledg_system *system,
                                                  const aledg_segregation *segregation,
                                                  aledg_doubles *const scratch[2],
                                                  aledg_pool *pool);
void aledg_system_inverse_free(aledg_system_inverse *inverse);

/* Local. About the bytes per cell that it takes for a velocity, a pressure and so many scalars. */
double aledg_system_inverse_bytes(const aledg_space *space, int scalars);

/* Returns 1 if a matrix is singular, with a message. The wear starts anew. */
int aledg_system_inverse_renew(aledg_system_inverse *inverse, aledg_wear *wear, aledg_error *error);

/* Has the next renewal factor the system, if it does not yet and there is room. */
bool aledg_system_inverse_strengthen(aledg_system_inverse *inverse);

/* In place, on the system's fields. It may apply the operator. */
void aledg_system_inverse_apply(const aledg_system_inverse *inverse, aledg_doubles *vector);

/* Has it take the system only up to so many functions per direction, one less for a constraint, and
 * factor that, from the next renewal on. */
void aledg_system_inverse_truncate(aledg_system_inverse *inverse, int functions);

#endif
