/* Progress on standard error: a line that renews itself on a terminal, and rare lines in a log. */
#ifndef ALEDG_RUN_PROGRESS_H
#define ALEDG_RUN_PROGRESS_H

#include "state/measures.h"

#include <mpi.h>
#include <stdbool.h>

typedef struct {
    double wall, time;
} progress_mark;

/* Start with only `on_terminal` set. */
typedef struct {
    bool on_terminal;
    bool has_begun;
    double started, shown;      /* wall times */
    progress_mark older, newer; /* the pace is measured since the older one */
    int width;                  /* of the line on the terminal */
} progress_meter;

/* The context is a progress_meter. */
void progress_show(void *context, const aledg_measures *now, double end);

/* Clears the terminal's line for whatever comes next. */
void progress_clear(progress_meter *meter);

#endif
