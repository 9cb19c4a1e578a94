/* Private to the files that implement dataset.h. */
#ifndef ALEDG_FILE_DATASET_STATE_H
#define ALEDG_FILE_DATASET_STATE_H

#include "file/classic.h"
#include "file/dataset.h"

#include <limits.h>

/* Of netCDF's buffer. Left alone it takes the file system's block, which on Lustre is megabytes,
 * and rewrites all of that for each small piece. */
enum { ALEDG_BUFFER_BYTES = 1 << 16 };

typedef struct aledg_dataset_state {
    aledg_dataset dataset;
    int file;                    /* our own descriptor of the netCDF file, or -1; holds the lock */
    int stream;                  /* the pipe or device that is read or written, or -1 */
    char temporary[PATH_MAX];    /* a file to remove on closing, or "" */
    char target[PATH_MAX];       /* the name that a created file is yet to get, or "" */
    aledg_classic_extent extent; /* no rows: netCDF-4, which checks its own length */
    struct aledg_dataset_state *volatile next; /* among those with a temporary file */
    aledg_pool pool;
} aledg_dataset_state;

/* `stream_name` stands for a path that is NULL or "-", and marks the dataset as a stream. */
aledg_dataset *aledg_dataset_allocate(const char *path, const char *stream_name,
                                      aledg_error *error);

/* Fails with "name: what: " and the text of errno. */
int aledg_dataset_system_error(const aledg_dataset *dataset, const char *what, aledg_error *error);

/* Creates `temporary` and opens it as `file`: in the folder, or in TMPDIR for NULL. */
int aledg_dataset_make_temporary(aledg_dataset *dataset, const char *folder, aledg_error *error);
int aledg_dataset_make_draft(aledg_dataset *dataset, const char *path, aledg_error *error);
void aledg_dataset_remove_temporary(aledg_dataset *dataset);

/* Takes the writer's lock on a descriptor. */
int aledg_dataset_lock(const aledg_dataset *dataset, int file, aledg_error *error);

/* These return -1 with errno set. */
int aledg_write_all(int to, const char *bytes, size_t size);
int aledg_copy_all(int from, int to);

const char *aledg_file_kind_name(aledg_file_kind kind);

#endif
