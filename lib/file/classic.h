/* How much of a netCDF file in a classic format (CDF-1, 2 or 5) is really there. netCDF itself
 * trusts the header's counts, and reads what lies past the end of a file as zeros. */
#ifndef ALEDG_FILE_CLASSIC_H
#define ALEDG_FILE_CLASSIC_H

#include "base/pool.h"

#include <stdint.h>

typedef struct {
    size_t variables;
    uint64_t *rows;       /* [variable]: whole rows within the file's length */
    uint64_t header_room; /* bytes between the header and the first data */
} aledg_classic_extent;

/* Walks the header of the file, and fails if it is cut short or makes no sense. */
int aledg_classic_measure(const char *path, aledg_pool *pool, aledg_classic_extent *extent,
                          aledg_error *error);

#endif
