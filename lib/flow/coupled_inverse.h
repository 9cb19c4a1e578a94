/* The coupled system's preconditioner for steps in which convection rules, where Cahouet and
 * Chabard's knows too little. Calls are collective. */
#ifndef ALEDG_FLOW_COUPLED_INVERSE_H
#define ALEDG_FLOW_COUPLED_INVERSE_H

#include "flow/segregation.h"
#include "solver/gmres.h"

typedef struct {
    aledg_system_field fields[2];
    aledg_linearization_point point;
    aledg_system_inverse *inverse; /* made when first needed */
    aledg_wear wear;
    double from_dt; /* steps as long as this need it; 0 before any has */
    /* Of the solve under way. */
    const aledg_gmres_system *system;
    int iterations;
} aledg_coupled_inverse;

/* Solves from the guess in x with a system's preconditioner and limit, and returns the linear
 * iterations. */
typedef int (*aledg_implicit_solve)(const aledg_gmres_system *system, const aledg_tolerance *goal,
                                    aledg_flow *flow, aledg_doubles *x, aledg_error *error);

/* Solves with the system's own preconditioner while that is quick, and else with this one. */
int aledg_solve_coupled(aledg_flow *flow, const aledg_gmres_system *system, aledg_tolerance goal,
                        aledg_implicit_solve solve, aledg_doubles *x, aledg_error *error);

#endif
