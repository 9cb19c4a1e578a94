/* The stages that the schemes are made of. All are collective, and work on the step's mesh.
 *
 * The velocity passes through the step's level: the explicit terms give the predicted velocity,
 * the momentum solve the intermediate one, and the penalty solve the final one. The first two lie
 * in the fields that afterwards keep each solve's change. */
#ifndef ALEDG_FLOW_STAGES_H
#define ALEDG_FLOW_STAGES_H

#include "flow/private.h"
#include "flow/steady.h"

static inline aledg_doubles *aledg_predicted(const aledg_flow *flow)
{
    return flow->step.level.field[ALEDG_LEVEL_MOMENTUM_CHANGE];
}

static inline aledg_doubles *aledg_intermediate(const aledg_flow *flow)
{
    return flow->step.level.field[ALEDG_LEVEL_PENALTY_CHANGE];
}

/* solves.c. Local. out = base + factor times the stencil's sum of a field of the past. `base` may
 * be NULL. */
void aledg_from_history(const aledg_flow *flow, aledg_level_field field, aledg_stencil stencil,
                        double factor, const aledg_doubles *base, aledg_doubles *out);

/* Local. The same of one batch's velocity, for a stencil of at least one level. */
void aledg_batch_from_history(const aledg_flow *flow, const aledg_stencil *stencil, int batch,
                              aledg_doubles *out);

/* Local. When to stop a solve whose largest term has the norm of `factor` times the velocity. A
 * guess that extrapolates the whole solution, not a change, is an order in dt worse and calls for
 * more digits. */
aledg_tolerance aledg_stage_tolerance(const aledg_flow *flow, const char *name, double factor,
                                      int more_digits);
double aledg_velocity_norm(const aledg_flow *flow);
double aledg_typical_speed(const aledg_flow *flow);
/* Local. Whether the round-off of the velocity in floats, grown by this factor, stays well below
 * what the solves leave of the step's own error. */
bool aledg_floats_suffice(const aledg_flow *flow, double growth);
/* Local. The size of solver/refine.h for the velocity's solves: 0 where they need doubles. */
double aledg_rough_size(const aledg_flow *flow);

/* The BDF history, plus the body force and explicit convection over the step. */
int aledg_predict(aledg_flow *flow, aledg_error *error);

/* convect.c. Takes the stencil's sum of their convective terms off the predicted velocity. */
void aledg_add_convection(aledg_flow *flow, aledg_stencil stencil,
                          const aledg_doubles *const *velocities);

/* pressure.c: l(q, p; given) = the pressure-sized start of flow->grid->residual, from the guess in
 * `pressure`. */
int aledg_solve_pressure(aledg_flow *flow, const aledg_doubles *given, aledg_doubles *pressure,
                         aledg_error *error);
/* The same to any goal. Returns the iterations. */
int aledg_solve_poisson(aledg_flow *flow, const aledg_tolerance *goal, const aledg_doubles *given,
                        aledg_doubles *pressure, aledg_error *error);
/* Takes the flow as `self`. */
void aledg_pressure_cycle(void *self, const aledg_doubles *residual, double norm,
                          aledg_doubles *out);
aledg_helmholtz aledg_pressure_operator(const aledg_flow *flow);
/* Local. */
void aledg_raise_pressure(const aledg_flow *flow, double rise, aledg_doubles *pressure);
void aledg_remove_mean_pressure(const aledg_flow *flow, aledg_doubles *pressure);

/* exact_projection.c. Takes the newest level's divergence off all levels, which changes no
 * acceleration. That level's mesh and boundary values must be in place. */
void aledg_project_history(aledg_flow *flow);
/* The same for the constants alone, so that as much leaves by the open boundaries as enters. */
void aledg_close_net_flux(aledg_flow *flow, aledg_doubles *velocity);

/* rate (u - predicted) - nu div grad u = 0, with the convective term unless that is explicit. */
int aledg_solve_momentum(aledg_flow *flow, aledg_error *error);

/* penalize.c: (v, u) + dt penalty(v, u) = (v, intermediate). */
int aledg_penalize(aledg_flow *flow, aledg_error *error);
void aledg_refresh_penalty(aledg_flow *flow);

/* viscous.c */
aledg_helmholtz aledg_viscous_operator(const aledg_flow *flow, bool with_boundary_values);
/* Local. The homogeneous one that is close to the stress of a varying viscosity. */
aledg_helmholtz aledg_weighted_laplacian(aledg_flow *flow);
/* out = mass_factor M in + the viscous term, whatever the viscosity. The whole one has the given
 * values. */
void aledg_apply_viscous(aledg_flow *flow, double mass_factor, bool is_whole,
                         const aledg_doubles *in, aledg_doubles *out);
/* Local. About the fastest rate of viscous decay, and the condition number of the viscous solve
 * with the inverse mass. */
double aledg_viscous_rate(const aledg_flow *flow);
double aledg_viscous_condition(const aledg_flow *flow);
/* Whether the inverse mass is too weak a preconditioner; if so, prepares the multigrid. -1 on
 * failure. */
int aledg_prepare_viscous(aledg_flow *flow, aledg_error *error);
/* Takes the flow as `self`. */
void aledg_viscous_cycle(void *self, const aledg_doubles *residual, double norm,
                         aledg_doubles *out);
int aledg_solve_viscous(aledg_flow *flow, aledg_doubles *velocity, aledg_error *error);

/* implicit.c: the momentum equation by Newton or GMRES, from the guess in x. With the pressure, x
 * holds both, and the continuity equation is solved too. */
int aledg_solve_implicit(aledg_flow *flow, bool with_pressure, aledg_doubles *x,
                         aledg_error *error);

#endif
