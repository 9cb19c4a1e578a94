/* When to renew an approximate inverse that the operator drifts away from: once the iterations that
 * it has wasted, or is about to, cost as much as a renewal. Calls are local. */
#ifndef ALEDG_SOLVER_WEAR_H
#define ALEDG_SOLVER_WEAR_H

#include <stdbool.h>

/* A pace is in iterations per digit. One of all zeros is worn out. */
typedef struct {
    double cost;      /* of a renewal, in iterations */
    double most_pace; /* that is worth the wait, right after one */
    bool is_fresh;
    double fresh_pace, pace; /* of the first solve since, and of the last */
    double wasted;
} aledg_wear;

void aledg_wear_note(aledg_wear *wear, int iterations, double reduction);

/* For solves of so many more digits. */
bool aledg_is_worn(const aledg_wear *wear, double digits);

/* The iterations after which a solve should give up. */
int aledg_wear_patience(const aledg_wear *wear, double reduction);

#endif
