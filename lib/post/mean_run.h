/* The run of aledg-mean(1): one frame of means, and one step over the window with the means of the
 * series. */
#ifndef ALEDG_POST_MEAN_RUN_H
#define ALEDG_POST_MEAN_RUN_H

#include "post/mean_reader.h"

/* A NULL path or "-" is standard output. The command joins the history. */
int aledg_write_mean_run(aledg_mean_reader *reader, const char *path, const char *command,
                         aledg_error *error);

#endif
