#include "state/archive.h"

#include <math.h>
#include <stdio.h>

int64_t aledg_archive_count(aledg_archive *archive, const char *name, const char *meaning,
                            int64_t count, int64_t most)
{
    double value = (double)count;
    aledg_archive_number(archive, name, meaning, &value);
    return (int64_t)fmin(fmax(value, 0), (double)most);
}

void aledg_archive_level(aledg_archive *archive, const char *name, int level, const char *meaning,
                         double *values, int count)
{
    char numbered[64];
    (void)snprintf(numbered, sizeof numbered, "%s_%d", name, level);
    archive->exchange(archive, numbered, meaning, values, count);
}
