/* Carrying the fields of another run's last frame over to the Gauss points. Each point takes the
 * value at the same place of the old unmoved mesh, which is exact at a higher degree and on a
 * refined mesh. */
#ifndef ALEDG_RUN_CARRY_H
#define ALEDG_RUN_CARRY_H

#include "run/gather.h"

/* Collective. Loads each field that can be loaded and that the old run has, and notes which. Only
 * the first rank has the old run. */
int aledg_carry_fields(aledg_gatherer *gather, const aledg_registry *registry,
                       const aledg_run_file *old, bool *is_loaded, aledg_error *error);

#endif
