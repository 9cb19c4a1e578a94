/* What the means take from the accepted level, while the grid is at its time. Calls are local, and
 * overwrite the space's scratch. */
#ifndef ALEDG_MONITOR_MEAN_SAMPLES_H
#define ALEDG_MONITOR_MEAN_SAMPLES_H

#include "monitor/means.h"

/* These fill a batch's newest sample, or only its pressure. */
void aledg_sample_cells(const aledg_means *means, const aledg_flow_view *flow, int batch);
void aledg_sample_pressure(const aledg_means *means, const aledg_flow_view *flow, int batch);

/* For a batch on the boundary. */
void aledg_sample_walls(const aledg_means *means, const aledg_flow_view *flow, int batch);

#endif
