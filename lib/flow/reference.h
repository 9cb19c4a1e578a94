/* The reference pressure, level(t) + F(t) . (x - x_c).
 *
 * Only the pressure's gradient acts, but on curved cells the discrete gradient of a constant or of
 * a hydrostatic pressure is not exact, and a large one swamps the solves. So the levels hold the
 * departure from this reference, the force loses F, and all that leaves the flow gets it back.
 * Calls are collective unless marked. */
#ifndef ALEDG_FLOW_REFERENCE_H
#define ALEDG_FLOW_REFERENCE_H

#include "flow/constraints.h"
#include "grid/linear_pressure.h"
#include "space/lanes.h"
#include "state/bdf.h"

typedef enum {
    ALEDG_HOLDS_DEPARTURE,
    ALEDG_HOLDS_WHOLE,  /* the pressure has come from outside, and has no reference yet */
    ALEDG_HOLDS_NOTHING /* no pressure is known: it is the reference, yet to be found */
} aledg_pressure_content;

typedef struct {
    const aledg_doubles *field; /* the pressure of a time level */
    aledg_pressure_content content;
    aledg_linear_pressure pressure;
} aledg_level_reference;

typedef struct {
    bool in_use;               /* a force acts, or a boundary gives a pressure other than 0 */
    aledg_linear_pressure now; /* that of the boundary values */
    aledg_level_reference levels[ALEDG_MAX_LEVELS + 1];
    double periodic[9];       /* [d][d]: the projector on the span of the periods */
    double centre[3], radius; /* of the box round the unmoved mesh */
    aledg_rule nodes;         /* the pressure's Gauss-Lobatto nodes */

    double *departure_loads; /* as the flow's loads, without the reference's part */
    double *moments;         /* of the surfaces; see reference_loads.c */
} aledg_reference;

/* reference.c */
int aledg_reference_init(aledg_flow *flow, aledg_error *error);

/* Local. That of the level with this pressure. */
const aledg_linear_pressure *aledg_reference_of(const aledg_flow *flow, const aledg_doubles *field);

/* Local. Says what has been put into a level's pressure. */
void aledg_declare_pressure(aledg_flow *flow, const aledg_doubles *field,
                            aledg_pressure_content content);

/* Finds the references that past levels lack, and takes them off. It overwrites boundary values. */
void aledg_refer_history(aledg_flow *flow);

/* Finds the step's reference, from boundary values that are in place, and takes it off those. */
void aledg_refer_step(aledg_flow *flow, double time, const aledg_doubles *position);

/* Fits its level again, to new pressures of the outlets, and returns by how much it has risen. */
double aledg_level_step(aledg_flow *flow);

/* Local. A past level's reference on a cell, interpolated at the pressure's Gauss-Lobatto nodes:
 * its values there, or at the Gauss points. The result lies in the velocity space's scratch. */
const double *aledg_reference_on_cell(const aledg_flow *flow, int level, int32_t cell,
                                      bool at_nodes);

/* reference_fit.c */
void aledg_survey_for_reference(aledg_flow *flow);
aledg_linear_pressure aledg_fit_reference(const aledg_flow *flow, const aledg_doubles *position,
                                          const aledg_constraint_level *outlets);
void aledg_follow_outlets(const aledg_flow *flow, const aledg_constraint_level *outlets,
                          aledg_linear_pressure *pressure);

/* Adds to projector[d][d], which is 0, that on the directions in which the mesh repeats. Those that
 * a rotation changes count only if wanted. */
void aledg_find_periods(const aledg_domain *domain, bool with_rotation, double *projector);

/* Of a vector field, plus a constant[batch][axis] per cell unless that is NULL. */
void aledg_volume_mean(const aledg_flow *flow, const aledg_doubles *field,
                       const aledg_doubles *constant, double mean[3]);

/* reference_loads.c. Adds the present reference's loads to the flow's, about the origin. */
enum { ALEDG_MOMENT_VALUES = 26 };
void aledg_add_reference_loads(aledg_flow *flow);

/* What those need of the surfaces. A fixed mesh calls for it once. */
void aledg_measure_moments(aledg_flow *flow);

#endif
