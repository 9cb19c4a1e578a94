/* The values on a boundary, point by point: the table of aledg-surface(1). */
#ifndef ALEDG_POST_WALL_TABLE_H
#define ALEDG_POST_WALL_TABLE_H

#include "file/run_file.h"

#include <stdio.h>

/* `name` is one of the run's surfaces. */
int aledg_write_wall_table(const aledg_run_file *run, const aledg_problem *problem,
                           const char *name, int64_t frame, FILE *stream, aledg_error *error);

#endif
