/* The coupled system's velocity and pressure taken in turn, as a smoother. */
#ifndef ALEDG_FLOW_SEGREGATION_H
#define ALEDG_FLOW_SEGREGATION_H

#include "flow/flow.h"
#include "solver/system_inverse.h"

/* What the caller keeps up to date for each renewal, at which the penalty's weights must be in
 * place too. */
typedef struct {
    const aledg_doubles *velocity; /* that carries */
    double rate;
} aledg_linearization_point;

/* Local. The point must outlive it. The caller checks the grid's pool. */
aledg_segregation aledg_flow_segregation(aledg_flow *flow, const aledg_linearization_point *point);

/* Local. The velocity and the pressure of a coupled system, in units for that speed, cell and rate.
 */
void aledg_describe_flow_fields(const aledg_flow *flow, double speed, double width, double rate,
                                aledg_system_field fields[2]);

#endif
