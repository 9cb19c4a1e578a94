/* The planes of a profile. */
#ifndef ALEDG_POST_MEAN_PLANES_H
#define ALEDG_POST_MEAN_PLANES_H

#include "post/mean_reader.h"

typedef struct {
    size_t count;
    double *level;   /* rising */
    bool is_layered; /* no plane of the coordinate passes through a cell at a slant */
} aledg_planes;

/* As aledg_write_mean_profile says. */
int aledg_choose_planes(aledg_mean_reader *reader, int axis, int wanted, aledg_planes *planes,
                        aledg_pool *pool, aledg_error *error);

/* The first that is not below the level, or their count. */
size_t aledg_first_plane(const aledg_planes *planes, double level);

#endif
