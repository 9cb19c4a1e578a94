/* A multigrid V-cycle for the scalar operator mass_factor M + L, in single precision: down in
 * degree on the discontinuous spaces, with the cells taken for boxes, then to continuous functions
 * on the true cells. It is symmetric and positive on any mesh. Calls are collective. */
#ifndef ALEDG_SOLVER_MULTIGRID_H
#define ALEDG_SOLVER_MULTIGRID_H

#include "solver/shape.h"

typedef struct aledg_multigrid aledg_multigrid;

/* The geometry has ALEDG_DIFFUSION and is up to date. sign[batch][face] is -1 where the value is
 * given. The arguments must outlive the multigrid. */
aledg_multigrid *aledg_multigrid_create(const aledg_geometry *geometry, const aledg_layout *floats,
                                        const aledg_doubles *sign, aledg_error *error);
void aledg_multigrid_free(aledg_multigrid *multigrid);

/* Must precede the cycles for each new operator; `position` is that of the geometry. The levels are
 * built anew only when the cells' shapes or the factor have drifted far from theirs. */
int aledg_multigrid_follow(aledg_multigrid *multigrid, const aledg_doubles *position,
                           double mass_factor, aledg_error *error);

/* out = factor times the cycle's solution, on fields with `stride` registers between batches.
 * `size` is about the sum of the residual's magnitudes, to within many powers of ten. */
void aledg_multigrid_cycle(aledg_multigrid *multigrid, size_t stride, const aledg_doubles *residual,
                           double size, double factor, aledg_doubles *out);

/* About the bytes per cell that the continuous level would take on this mesh, in a multigrid of the
 * given degree. Local. */
double aledg_multigrid_coarse_bytes(const aledg_multigrid *multigrid, int degree);

#endif
