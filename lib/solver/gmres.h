/* Restarted flexible GMRES, and Newton's method on top of it, for vectors of any layout. */
#ifndef ALEDG_SOLVER_GMRES_H
#define ALEDG_SOLVER_GMRES_H

#include "base/parallel.h"
#include "solver/tolerance.h"
#include "space/lanes.h"

enum { ALEDG_RESTART = 60 };

typedef struct {
    MPI_Comm comm;
    size_t size; /* registers of a vector */
    void *self;
    void (*apply)(void *self, const aledg_doubles *in, aledg_doubles *out);
    /* May be NULL, or change from call to call. */
    int (*precondition)(void *self, const aledg_doubles *in, aledg_doubles *out,
                        aledg_error *error);
    /* out = W in, for the diagonal W of the residuals' inner product. */
    void (*weigh)(void *self, const aledg_doubles *in, aledg_doubles *out);
    /* For Newton: the residual at x. Afterwards `apply` is the Jacobian there. */
    void (*residual)(void *self, const aledg_doubles *x, aledg_doubles *out);
    aledg_doubles *work; /* from aledg_gmres_allocate */
    int restart; /* 0 for the most. Without a preconditioner, two more vectors are work enough. */
} aledg_gmres_system;

/* Memory is touched only as far as the iterations go. */
aledg_doubles *aledg_gmres_allocate(size_t size, aledg_pool *pool);

/* Updates x and destroys the residual. */
int aledg_gmres(const aledg_gmres_system *system, const aledg_tolerance *goal,
                aledg_doubles *residual, aledg_doubles *x, aledg_error *error);

/* Arnoldi's method alone, without a preconditioner, for as many steps as the restart allows. The
 * matrix is [column][ALEDG_RESTART + 1], and 0 on entry. Returns its columns. */
int aledg_arnoldi(const aledg_gmres_system *system, const aledg_doubles *start, double *matrix);

/* Returns the number of Newton steps, and adds the linear iterations to the count. `scale` is the
 * norm of the equation's largest term, and `residual` is scratch. */
int aledg_newton(const aledg_gmres_system *system, const aledg_tolerance *goal, double scale,
                 aledg_doubles *residual, aledg_doubles *x, int *linear_iterations,
                 aledg_error *error);

#endif
