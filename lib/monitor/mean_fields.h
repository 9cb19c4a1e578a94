/* The means on their way to frames and checkpoints, and back. */
#ifndef ALEDG_MONITOR_MEAN_FIELDS_H
#define ALEDG_MONITOR_MEAN_FIELDS_H

#include "monitor/means.h"

/* Local. The caller checks the pool. */
void aledg_register_means(aledg_registry *registry, aledg_means *means);

/* The newest sample's share of all weight. Before the start it stands alone. */
static inline double aledg_newest_share(const aledg_means *means)
{
    return means->duration > means->pending ? means->pending / means->duration : 1;
}

#endif
