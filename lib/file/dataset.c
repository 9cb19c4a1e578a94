/* The life of a dataset, and the system calls that reading and writing share. */
#define _GNU_SOURCE /* for F_OFD_SETLK */
#include "file/dataset_state.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Like netCDF itself, this list is for one thread. */
static aledg_dataset_state *volatile with_temporary;

const char *aledg_file_kind_name(aledg_file_kind kind)
{
    if (kind == ALEDG_MESH_FILE) return "mesh";
    return kind == ALEDG_RUN_FILE ? "run" : "checkpoint";
}

aledg_dataset *aledg_dataset_allocate(const char *path, const char *stream_name, aledg_error *error)
{
    const bool is_stream = !path || strcmp(path, "-") == 0;
    aledg_pool pool = {0};
    aledg_dataset_state *state = aledg_pool_get(&pool, 1, sizeof *state);
    const char *name = aledg_pool_string(&pool, is_stream ? stream_name : path);
    if (aledg_pool_check(&pool, error)) {
        aledg_pool_free(&pool);
        return NULL;
    }
    state->dataset = (aledg_dataset){
        .id = -1, .name = name, .history = "", .is_stream = is_stream, .state = state};
    state->file = state->stream = -1;
    state->pool = pool;
    return &state->dataset;
}

void aledg_dataset_close(aledg_dataset *dataset)
{
    if (!dataset) return;
    aledg_dataset_state *state = dataset->state;
    /* Unlike nc_close, this frees the handle even when the disk is full. */
    if (dataset->id >= 0) nc_abort(dataset->id);
    aledg_dataset_remove_temporary(dataset);
    if (state->file >= 0) close(state->file);
    if (state->stream >= 0) close(state->stream);
    aledg_pool pool = state->pool;
    aledg_pool_free(&pool);
}

int aledg_dataset_check(const aledg_dataset *dataset, int status, const char *what,
                        aledg_error *error)
{
    if (status == NC_NOERR) return 0;
    return aledg_fail(error, "%s: %s: %s", dataset->name, what, nc_strerror(status));
}

int aledg_dataset_system_error(const aledg_dataset *dataset, const char *what, aledg_error *error)
{
    return aledg_fail(error, "%s: %s: %s", dataset->name, what, strerror(errno));
}

/* No signal comes between making the file and listing it. Unlike mkstemp, this leaves the
 * permissions of a result to the umask. */
static void open_temporary(aledg_dataset_state *state, const char *path)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    state->file =
        open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, state->dataset.is_stream ? 0600 : 0666);
    if (state->file >= 0) {
        memcpy(state->temporary, path, strlen(path) + 1); /* open has checked its length */
        state->next = with_temporary;
        with_temporary = state;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

int aledg_dataset_make_temporary(aledg_dataset *dataset, const char *folder, aledg_error *error)
{
    aledg_dataset_state *state = dataset->state;
    if (!folder) folder = getenv("TMPDIR");
    if (!folder || !*folder) folder = "/tmp";
    char resolved[PATH_MAX], path[PATH_MAX + 64];
    for (unsigned attempt = 0; state->file < 0 && realpath(folder, resolved); attempt++) {
        (void)snprintf(path, sizeof path, "%s/.aledg-%ld-%u", resolved, (long)getpid(), attempt);
        open_temporary(state, path);
        if (state->file < 0 && errno != EEXIST) break;
    }
    if (state->file >= 0) return 0;
    return aledg_fail(error, "%s: cannot create a file in %s: %s", dataset->name, folder,
                      strerror(errno));
}

int aledg_dataset_make_draft(aledg_dataset *dataset, const char *path, aledg_error *error)
{
    aledg_dataset_state *state = dataset->state;
    char resolved[PATH_MAX];
    (void)unlink(path);
    open_temporary(state, path);
    if (state->file < 0 || !realpath(path, resolved))
        return aledg_dataset_system_error(dataset, "cannot create", error);
    memcpy(state->temporary, resolved, strlen(resolved) + 1); /* lest netCDF see a URL */
    return 0;
}

void aledg_dataset_remove_temporary(aledg_dataset *dataset)
{
    aledg_dataset_state *state = dataset->state;
    if (!*state->temporary) return;
    unlink(state->temporary);
    aledg_dataset_state *volatile *link = &with_temporary;
    while (*link != state) link = &(*link)->next;
    *link = state->next;
    *state->temporary = '\0';
}

void aledg_dataset_discard_temporaries(void)
{
    for (const aledg_dataset_state *state = with_temporary; state; state = state->next)
        unlink(state->temporary);
}

/* On an SMB share a lock bars all other descriptors from its bytes, netCDF's and readers' included.
 * So it covers one byte, which lies beyond any contents. */
int aledg_dataset_lock(const aledg_dataset *dataset, int file, aledg_error *error)
{
    struct flock byte = {
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = (off_t)1 << 62, .l_len = 1};
    /* Some cluster file systems have no locks at all, and must still be usable. */
    if (fcntl(file, F_OFD_SETLK, &byte) == 0 || (errno != EAGAIN && errno != EACCES)) return 0;
    return aledg_fail(error,
                      "%s: another process is writing this file; stop it or use another name",
                      dataset->name);
}

int aledg_write_all(int to, const char *bytes, size_t size)
{
    while (size > 0) {
        const ssize_t written = write(to, bytes, size);
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) return -1;
        bytes += written;
        size -= (size_t)written;
    }
    return 0;
}

int aledg_copy_all(int from, int to)
{
    char buffer[1 << 16];
    for (;;) {
        const ssize_t size = read(from, buffer, sizeof buffer);
        if (size == 0) return 0;
        if (size < 0 ? errno != EINTR : aledg_write_all(to, buffer, (size_t)size) != 0) return -1;
    }
}
