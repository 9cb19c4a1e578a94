/* The scalars' part of a steady problem. A vector holds one after the other. Calls are collective
 * unless marked. */
#ifndef ALEDG_SCALAR_STEADY_H
#define ALEDG_SCALAR_STEADY_H

#include "scalar/scalars.h"

/* Local. Gives formulas the values of x. */
void aledg_scalars_offer_steady(const aledg_scalars *scalars, const aledg_doubles *x);

/* Follows the flow's beginning. `speed` is typical of it. */
void aledg_scalars_begin_steady(aledg_scalars *scalars, double speed);

/* The residual of the steady equations at x, which has been offered, as has the velocity. The local
 * one leaves out what keeps the total in a closed vessel. It overwrites the grid's work vectors. */
int aledg_scalars_steady_residual(aledg_scalars *scalars, const aledg_doubles *velocity,
                                  const aledg_doubles *x, bool is_local, aledg_doubles *out,
                                  aledg_error *error);

/* Makes x the tried level. */
int aledg_scalars_take_steady(aledg_scalars *scalars, const aledg_doubles *x, aledg_error *error);

/* Local. Whether the vessel is closed, and no boundary gives the scalar's value. */
bool aledg_scalar_is_shut_in(const aledg_scalars *scalars, int index);

/* How far the boundary's values, as last sampled, are from a level. */
double aledg_scalar_given_range(const aledg_scalars *scalars, int index, double level);

#endif
