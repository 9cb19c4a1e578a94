/* A part of a model that takes steps. The model has each stage done by all its components, in their
 * order, so each sees what those before it have done. Any callback may be NULL. They are collective
 * and fail on all ranks alike, unless marked local. */
#ifndef ALEDG_STATE_COMPONENT_H
#define ALEDG_STATE_COMPONENT_H

#include "state/signals.h"

typedef struct {
    void *self;
    /* Takes an earlier level from the exact solution, at the clock's time for it. */
    int (*fill_level)(void *self, int level, aledg_error *error);
    /* Gives what others need of it before they try the clock's step. */
    int (*begin)(void *self, aledg_error *error);
    /* Computes the clock's step from the accepted levels, which a failure leaves intact. */
    int (*try_step)(void *self, aledg_error *error);
    void (*estimate)(void *self, const aledg_drive *drive, aledg_estimate *estimate);
    void (*accept)(void *self);  /* the clock has moved on already */
    void (*restart)(void *self); /* the data breaks here, and the clock has only one level left */

    /* Local. The longest stable step from the accepted level, or from the one just estimated. */
    double (*stable_step)(const void *self, bool from_tried);
    /* Local. The rate of an estimate, as far as it is known before a step. */
    double (*fastest_rate)(const void *self, const aledg_drive *drive);
    /* Local. Passes what all ranks share through the archive. */
    void (*archive)(void *self, aledg_archive *archive);
} aledg_component;

#endif
