/* The table of aledg-mean --profile: means and covariances over time and over planes. */
#ifndef ALEDG_POST_MEAN_PROFILE_H
#define ALEDG_POST_MEAN_PROFILE_H

#include "post/mean_reader.h"

#include <stdio.h>

/* On so many evenly spaced planes across the axis. With 0 they pass through the faces and the Gauss
 * points of the cells, if those lie in layers. */
int aledg_write_mean_profile(aledg_mean_reader *reader, int axis, int planes, FILE *stream,
                             aledg_error *error);

#endif
