/* Periodic faces that are a rotation apart. A vector that crosses one is turned with it. */
#ifndef ALEDG_SPACE_TURNS_H
#define ALEDG_SPACE_TURNS_H

#include "mesh/isometry.h"
#include "space/sweep.h"

typedef struct aledg_turns {
    aledg_axis axis;
    int32_t *index;          /* [batch of doubles][face]: of its matrices, or -1 if no lane turns */
    aledg_doubles *matrices; /* [index][i][j]: from the neighbour's side to ours */
} aledg_turns;

/* Collective. Sets the domain's turns, once its cells are in order. */
int aledg_find_turns(aledg_domain *domain, aledg_pool *pool, aledg_error *error);

/* Collective. aledg_sweep for traces that are all vectors. A vector's components lie `spacing`
 * fields apart, so that many vectors are interleaved. */
void aledg_sweep_vectors(const aledg_exchange *exchange, const aledg_sweep_plan *plan, int spacing,
                         void *context);

#endif
