/* The flow's entries in the registry. */
#ifndef ALEDG_RUN_FLOW_FIELDS_H
#define ALEDG_RUN_FLOW_FIELDS_H

#include "flow/flow.h"
#include "state/registry.h"

/* Local. They come first. Check the registry's pool afterwards. */
void aledg_register_flow(aledg_registry *registry, aledg_flow *flow, int dimension, int degree);

#endif
