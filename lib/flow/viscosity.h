/* A viscosity that a formula gives. A step takes it for the extrapolated velocity and scalars, and
 * is implicit in the whole stress of operator/stress.h. The Laplacian with the same viscosity is
 * close to that, and far cheaper to solve with. Calls are collective unless marked. */
#ifndef ALEDG_FLOW_VISCOSITY_H
#define ALEDG_FLOW_VISCOSITY_H

#include "flow/flow.h"
#include "grid/cloud.h"
#include "operator/stress.h"
#include "solver/diffusion.h"

/* What the choice of steps and solvers needs. The grid has the typical value. */
typedef struct {
    double least;
    double stiffest; /* the constant viscosity that would have the same fastest decay */
    double roughest; /* the same, of what a cell has beyond three times its least value */
    /* What one solve with the Laplacian left of a residual when that was last measured, and the
     * step and the viscous condition then. */
    double contraction, step, condition;
} aledg_viscosity_numbers;

/* Those of the cells, as [batch]. */
typedef struct {
    aledg_doubles *least, *largest, *mean;
} aledg_cell_viscosities;

typedef struct {
    aledg_viscosity_numbers numbers; /* all else is 0 for a constant viscosity */

    aledg_cloud cloud;
    aledg_doubles *variables[ALEDG_VISCOSITY_VARIABLES]; /* [batch][point], or NULL if unused */
    aledg_doubles *values;                               /* [batch][point] */
    aledg_cell_viscosities cells;
    aledg_doubles *penalty, *tangent, *gives_slope, *work; /* for the stress */
    double falling_shear;                                  /* as last found */
    double damping;
    bool is_linearized; /* the tangent is that of the values */
    bool is_local;      /* the Laplacian stands in for the stress */

    aledg_geometry
        weighted; /* the grid's, with the viscosity over the typical one in its diffusion */
    bool is_weighted;
    aledg_narrowed narrowed;
    aledg_diffusion_solver *solver;

    aledg_doubles *shown; /* for frames */
    int64_t shown_step;
} aledg_viscosity;

/* viscosity_setup.c */
int aledg_viscosity_init(aledg_flow *flow, aledg_error *error);

/* viscosity_formula.c. All are local. Only the formula's values, into `out`. */
int aledg_sample_viscosity(aledg_flow *flow, double time, const aledg_doubles *velocity,
                           bool with_tangent, aledg_doubles *out, aledg_error *error);
/* Follows a sample of the step's values with the tangent. Returns a shear rate at which the stress
 * falls, or 0. */
double aledg_take_tangent(aledg_flow *flow, double time);
/* A fluid that thins makes the linearization overshoot where the shear changes by much of its size,
 * as near its zeros. So there the tangent fades, given the velocity's change over the step. */
void aledg_temper_tangent(aledg_flow *flow, const aledg_doubles *change);
/* Adds the cell of the first value that is no viscosity to the message. */
int aledg_fail_in_viscosity(const aledg_flow *flow, const aledg_doubles *values,
                            aledg_error *error);

/* viscosity.c. Takes the viscosity for this velocity and the scalars on offer, on the grid as it
 * stands. The tangent needs a second evaluation. */
int aledg_update_viscosity(aledg_flow *flow, double time, const aledg_doubles *velocity,
                           bool with_tangent, aledg_error *error);

/* Local. The cells' means, whether it varies or not. */
aledg_doubles aledg_cell_viscosity(const aledg_flow *flow, int batch);

/* viscosity_terms.c. Local. */
aledg_stress aledg_stress_operator(const aledg_flow *flow, double mass_factor, bool is_whole);

/* Local. The coefficients of the Laplacian that is close to that operator, for the typical
 * viscosity as its diffusivity. */
aledg_diffusion aledg_weighted_diffusion(aledg_flow *flow);

/* Local. div S(u) = -curl (nu curl u) + 2 grad u^T grad nu. out = the predicted velocity, plus what
 * the second term adds over the step for the stencil's sum of the past velocities. */
void aledg_add_viscosity_gradient(const aledg_flow *flow, const aledg_stencil *stencil,
                                  aledg_doubles *out);

/* viscosity_solve.c. The first follows the move of the grid. */
int aledg_prepare_viscosity(aledg_flow *flow, aledg_error *error);
int aledg_solve_stress(aledg_flow *flow, aledg_doubles *velocity, aledg_error *error);

/* viscosity_field.c. Local. */
void aledg_register_viscosity(aledg_registry *registry, aledg_flow *flow);
void aledg_archive_viscosity(aledg_flow *flow, aledg_archive *archive);

#endif
