/* Stages that the convective term and its linearization share.
 *
 * A field first goes to the fine planes along the last axis. Each slab of planes then goes to its
 * fine points, meets the physics and comes back, before the next. Untyped values have the precision
 * of the space. */
#ifndef ALEDG_OPERATOR_CONVECTION_STAGES_H
#define ALEDG_OPERATOR_CONVECTION_STAGES_H

#include "operator/convection.h"

/* Vector fields that can be on the planes at once. */
enum { ALEDG_PLANES_RESULT, ALEDG_PLANES_POSITION, ALEDG_PLANES_GRID, ALEDG_PLANES_VELOCITY };

typedef struct {
    int first_layer, layers;
    int first_point, points;
} aledg_slab;

/* The slab that starts at this layer; it has no layers after the last. */
aledg_slab aledg_slab_at(const aledg_convection *convection, int first_layer);

void aledg_to_planes(const aledg_convection *convection, int field, const void *in,
                     bool with_slope);

/* value[component][point] and gradient[component][axis][point]; either may be NULL. */
void aledg_to_slab(const aledg_convection *convection, int field, aledg_slab slab, void *value,
                   void *gradient);

/* Tests value[component][point] on the slab. When all slabs are in, the next adds the faces'
 * flux[component][face][point] and gives the batch's result. */
void aledg_from_slab(const aledg_convection *convection, aledg_slab slab, const void *value);
void aledg_finish_convection(const aledg_convection *convection, const void *flux, void *out);

/* A vector's traces, and from both sides' its mean and jump on the fine points of the faces.
 * `mean` may be NULL. */
void aledg_trace_vector(const aledg_space *space, const void *in, void *trace);
void aledg_mean_and_jump(const aledg_convection *convection, int batch, bool given,
                         const aledg_doubles *inside, const aledg_doubles *outside,
                         aledg_doubles *mean, aledg_doubles *jump);

static inline bool aledg_may_be_open(const aledg_convection *convection, int batch)
{
    return convection->mirrors->open && convection->space->layout->boundary_index[batch] >= 0;
}

/* Adds the jumps of backflow.h on the open faces where fluid enters, which is where inflow[face]
 * [point], in steps of `stride`, is positive. */
void aledg_add_open_jumps(const aledg_convection *convection, int batch,
                          const aledg_doubles *velocity, const aledg_doubles *inflow, int stride,
                          aledg_doubles *jump);

static inline int aledg_cell_state_size(const aledg_convection *convection)
{
    const int d = convection->space->dimension;
    return convection->linearization == ALEDG_EXACT_JACOBIAN ? d + d * d : d;
}

static inline int aledg_face_state_size(const aledg_convection *convection)
{
    return convection->linearization == ALEDG_EXACT_JACOBIAN ? 1 + 2 * convection->space->dimension
                                                             : 1;
}

#endif
