#include "base/require.h"

#include <stdio.h>
#include <stdlib.h>

void aledg_contract_broken(const char *file, int line, const char *function, const char *condition)
{
    (void)fprintf(stderr, "%s:%d: %s requires %s\n", file, line, function, condition);
    abort();
}
