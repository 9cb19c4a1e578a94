/* The stages of operator/stress.h, each for one batch. The traces of a component are its value and
 * then its outward flux dA S n. */
#ifndef ALEDG_OPERATOR_STRESS_STAGES_H
#define ALEDG_OPERATOR_STRESS_STAGES_H

#include "operator/stress.h"

/* The last is nu grad u. */
typedef enum {
    ALEDG_NEWTONIAN_STRESS,
    ALEDG_LINEARIZED_STRESS,
    ALEDG_LAPLACIAN_STRESS
} aledg_stress_law;

/* stress_cells.c. Turns slopes[component][axis][point] into the weighted, contravariant stress. If
 * that is linearized, twice the change of the viscosity follows it. */
void aledg_stress_of_slopes(const aledg_stress *self, aledg_stress_law kind, int batch,
                            aledg_doubles *slopes);

/* Leaves that stress at the start of the work. The components' fluxes lie two surfaces apart. */
void aledg_trace_fluxes(const aledg_stress *self, aledg_stress_law kind, int batch,
                        const aledg_doubles *in, aledg_doubles *flux);

/* stress_faces.c. The work has three sets of traces after the stress. */
aledg_doubles *aledg_spare_traces(const aledg_stress *self, int index);

/* Makes `outside` minus half the jump, and minus the numerical flux. It overwrites the stress and
 * the first spare traces. */
void aledg_join_stress(const aledg_stress *self, int batch, const aledg_doubles *in,
                       const aledg_doubles *inside, aledg_doubles *outside);

/* stress_lines.c. flux[face][point] = the outward flux of one component's weighted, contravariant
 * stress[axis][point]. */
void aledg_trace_stress(const aledg_space *space, const aledg_doubles *stress, aledg_doubles *flux);

/* The transpose of that. */
void aledg_lift_to_gradient(const aledg_space *space, const aledg_doubles *jump,
                            aledg_doubles *gradient);

#endif
