#include "state/archive.h"

#include <math.h>

int64_t aledg_archive_count(aledg_archive *archive, const char *name, const char *meaning,
                            int64_t count, int64_t most)
{
    double value = (double)count;
    aledg_archive_number(archive, name, meaning, &value);
    return (int64_t)fmin(fmax(value, 0), (double)most);
}
