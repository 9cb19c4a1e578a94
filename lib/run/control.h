/* The size of the steps, from their estimated errors. It knows only numbers that all ranks share.
 */
#ifndef ALEDG_RUN_CONTROL_H
#define ALEDG_RUN_CONTROL_H

#include "state/estimate.h"

typedef struct {
    const aledg_problem *problem;
    double wanted;           /* the next step, as far as the errors go; 0 before the first */
    double failures, failed; /* tries that failed lately, and the longest of them */
    double ceiling;          /* on the steps after a failure, or 0 */
} aledg_control;

/* Whether a step of this size is too long; if so, `wanted` is a shorter one. Steps are never made
 * shorter than `least`. */
bool aledg_control_rejects(aledg_control *control, double dt, double least,
                           const aledg_estimate *estimate);

/* The same for a step that failed. False if shorter ones have not helped. */
bool aledg_control_retries(aledg_control *control, double dt);

/* Sets `wanted` after a step that is kept. */
void aledg_control_accept(aledg_control *control, double dt, double least,
                          const aledg_estimate *estimate);

void aledg_control_archive(aledg_control *control, aledg_archive *archive);

#endif
