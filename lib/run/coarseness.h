/* The warning that a run has ended on a mesh that is too coarse for it. */
#ifndef ALEDG_RUN_COARSENESS_H
#define ALEDG_RUN_COARSENESS_H

#include "run/gather.h"
#include "run/model.h"

/* What the fields have been, so that one that has died away is not judged by its remains. */
typedef struct {
    double energy;      /* the largest */
    double (*means)[2]; /* [field]: the least and the greatest mean over a boundary */
} aledg_extremes;

/* Local, on the first rank. Follows each accepted level; all zeros is before the first. */
void aledg_widen_extremes(aledg_extremes *extremes, aledg_model *model);

/* Collective. True on the first rank if it has a warning. */
bool aledg_mesh_is_too_coarse(const aledg_model *model, const aledg_extremes *extremes,
                              aledg_gatherer *gather, aledg_error *warning);

#endif
