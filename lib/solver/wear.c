#include "solver/wear.h"

#include <math.h>

static double digits_of(double reduction)
{
    return fmax(-log10(fmax(reduction, 1e-14)), 1);
}

void aledg_wear_note(aledg_wear *wear, int iterations, double reduction)
{
    if (iterations == 0) return;
    wear->pace = iterations / digits_of(reduction);
    if (wear->is_fresh || wear->pace < wear->fresh_pace) wear->fresh_pace = wear->pace;
    wear->wasted += (wear->pace - wear->fresh_pace) * digits_of(reduction);
    wear->is_fresh = false;
}

bool aledg_is_worn(const aledg_wear *wear, double digits)
{
    return (wear->pace - wear->fresh_pace) * digits >= wear->cost ||
           (digits > 2 && wear->wasted >= 3 * wear->cost);
}

int aledg_wear_patience(const aledg_wear *wear, double reduction)
{
    const double digits = digits_of(reduction);
    return (int)(wear->is_fresh ? wear->most_pace * digits
                                : wear->pace * digits + fmin(wear->cost, 35));
}
