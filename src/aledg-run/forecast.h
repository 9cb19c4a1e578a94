/* The report of aledg-run --check. */
#ifndef ALEDG_RUN_FORECAST_H
#define ALEDG_RUN_FORECAST_H

#include "run/check.h"

/* Prints it. Fails after that if the motion folds a cell. */
int forecast_print(const aledg_forecast *forecast, aledg_error *error);

#endif
