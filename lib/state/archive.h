/* The numbers of a checkpoint, on their way in or out. */
#ifndef ALEDG_STATE_ARCHIVE_H
#define ALEDG_STATE_ARCHIVE_H

#include <stdint.h>

/* A writer copies the values and a reader replaces them, so one list serves both. */
typedef struct aledg_archive {
    void (*exchange)(struct aledg_archive *self, const char *name, const char *meaning,
                     double *values, int count);
} aledg_archive;

static inline void aledg_archive_number(aledg_archive *archive, const char *name,
                                        const char *meaning, double *value)
{
    archive->exchange(archive, name, meaning, value, 1);
}

/* The values of one time level, as NAME_LEVEL. */
void aledg_archive_level(aledg_archive *archive, const char *name, int level, const char *meaning,
                         double *values, int count);

/* Returns the count, within 0 to `most` whatever a reader has found. */
int64_t aledg_archive_count(aledg_archive *archive, const char *name, const char *meaning,
                            int64_t count, int64_t most);

#endif
