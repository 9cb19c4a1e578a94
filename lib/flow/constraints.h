/* A few numbers that act on the whole flow, and follow from it within the same step: the pressure
 * of each outlet with a resistance, above its far pressure, and the force that holds each bulk
 * velocity. Such a multiplier m goes with a linear measure q of the velocity, and one equation,
 *
 *     q(u) = target + admittance m.
 *
 * The solves know nothing of that. They get a guess of the multipliers, and their result is then
 * mended with the flow's responses to each, so that the equations hold exactly, however stiff.
 * Calls are collective unless marked. */
#ifndef ALEDG_FLOW_CONSTRAINTS_H
#define ALEDG_FLOW_CONSTRAINTS_H

#include "flow/flow.h"

typedef struct {
    int condition; /* of an outlet, or -1 */
    int axis;      /* of a bulk velocity */
    double area;   /* over which the measure sums a velocity: 1 for a mean */
    double far;    /* the mean of the far pressure */
    double target, admittance;
} aledg_constraint;

/* What a time level keeps of one. */
typedef struct {
    double multiplier; /* NaN until the level's fields have been looked at */
    double reservoir;  /* the pressure in a Windkessel's capacitance */
    double size;       /* that this has had lately, above the far pressure */
} aledg_constraint_level;

typedef struct {
    int count, outlets; /* the outlets come first */
    aledg_constraint *list;
    int *of_condition; /* or -1 */

    /* 1 if all open boundaries have a resistance, else 0. The first response is then that to all
     * outlets together, which is a uniform pressure and needs no field. */
    int first_field;
    double *effects; /* [response][constraint]: the measures of each response */
    double *defects; /* [constraint]: what the measure has too much */
    double *amounts; /* [response]: how much of it mends that */
    double *matrix, *sums;
    double recorded_force[3]; /* of the accepted level */
} aledg_constraints;

/* constraints.c. All but the first are local. */
int aledg_constraints_init(aledg_flow *flow, aledg_error *error);
void aledg_register_constraints(aledg_registry *registry, aledg_flow *flow);
void aledg_archive_constraints(aledg_flow *flow, aledg_archive *archive);
void aledg_accept_constraints(aledg_flow *flow);

/* For levels that are about to get their fields from elsewhere. */
void aledg_forget_outlets(const aledg_flow *flow);

/* These give the step the newest level's numbers, or their extrapolation. */
void aledg_keep_constraints(const aledg_flow *flow);
void aledg_guess_multipliers(const aledg_flow *flow);

/* The uniform force of the step along an axis. */
double aledg_bulk_force(const aledg_flow *flow, int axis);

/* outlets.c. Integrals over each outlet, as sums[outlet][ALEDG_OUTLET_SUMS]. The pressure may be
 * NULL. */
enum {
    ALEDG_OUTLET_AREA,
    ALEDG_OUTLET_RATE,
    ALEDG_OUTLET_SWEPT, /* the rate of the mesh itself */
    ALEDG_OUTLET_FAR,
    ALEDG_OUTLET_PRESSURE,
    ALEDG_OUTLET_SUMS
};
void aledg_integrate_outlets(const aledg_flow *flow, const aledg_doubles *velocity,
                             const aledg_doubles *pressure);

/* Local. Adds a level's multipliers to the pressure that the outlets give. */
void aledg_add_outlet_pressures(const aledg_flow *flow, const aledg_constraint_level *level,
                                const aledg_boundary_values *given);

/* Local. Gives the boundary values the step's multipliers, under the present reference. */
void aledg_impose_outlets(const aledg_flow *flow);

/* Local. Sets an outlet's equation for the step, and once that holds, its reservoir. */
void aledg_set_outlet_equation(const aledg_flow *flow, int outlet);
void aledg_fill_reservoir(const aledg_flow *flow, int outlet);

/* Local. The fastest rate that steps must follow for an outlet, in a flow with this rate of its
 * own. */
double aledg_outlet_rate(const aledg_flow *flow, int outlet, double flow_rate);

/* Finds the multipliers of a past level that no step has computed, with its boundary values in
 * place. Its pressure counts if that is a whole one. */
void aledg_start_constraints(aledg_flow *flow, int level, bool has_pressure);

#endif
