/* What the case's data will make of a flow, from a few solves. */
#ifndef ALEDG_RUN_PREVIEW_H
#define ALEDG_RUN_PREVIEW_H

#include "run/model.h"

typedef struct {
    /* The largest speed at the start, on a boundary or in bulk; if none is given, in the flow. */
    double speed;
    /* The diameter of the smallest obstacle, or the walls' hydraulic diameter if that is less. */
    double length;
    double stable_step;
} aledg_preview;

/* Local. What the initial state shows. */
aledg_preview aledg_model_first_view(const aledg_model *model);

/* Collective. Completes that. It spoils the model, which can then only be freed. */
int aledg_model_preview(aledg_model *model, aledg_preview *preview, aledg_error *error);

#endif
