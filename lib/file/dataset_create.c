/* Creating a dataset, and giving it its name only when it deserves it. */
#include "file/dataset_state.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_output(const struct stat *about)
{
    struct stat output;
    return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == about->st_dev &&
           output.st_ino == about->st_ino;
}

static int prepare_stream(aledg_dataset *dataset, int stream, aledg_error *error)
{
    if (stream < 0) return aledg_dataset_system_error(dataset, "cannot write", error);
    dataset->is_stream = true;
    dataset->state->stream = stream;
    if (isatty(stream))
        return aledg_fail(error,
                          "%s: is a terminal, which cannot take netCDF; use -o FILE or a pipe",
                          dataset->name);
    return aledg_dataset_make_temporary(dataset, NULL, error);
}

/* Checks that a file at the target may go, and with `replace` puts the new one in its place. */
static int claim_target(aledg_dataset *dataset, bool replace, aledg_error *error)
{
    const aledg_dataset_state *state = dataset->state;
    /* A link, unlike a rename, fails if a second writer has just taken the name. */
    if (replace && link(state->temporary, state->target) == 0) return 0;
    const int old = open(state->target, O_RDWR | O_CLOEXEC);
    if (old < 0 && errno != ENOENT)
        return aledg_dataset_system_error(dataset, "cannot write", error);
    int status = old < 0 ? 0 : aledg_dataset_lock(dataset, old, error);
    struct stat about;
    if (old >= 0 && fstat(old, &about) == 0) (void)fchmod(state->file, about.st_mode & 0777);
    if (!status && replace && rename(state->temporary, state->target))
        status = aledg_dataset_system_error(dataset, "cannot replace", error);
    if (old >= 0) close(old);
    return status;
}

static int prepare_file(aledg_dataset *dataset, const char *draft, aledg_error *error)
{
    aledg_dataset_state *state = dataset->state;
    const size_t length = strlen(dataset->name);
    if (length == 0 || length >= PATH_MAX)
        return aledg_fail(error, "the output's name is %s", length ? "too long" : "empty");
    if (draft || !realpath(dataset->name, state->target))
        memcpy(state->target, dataset->name, length + 1);
    char folder[PATH_MAX];
    memcpy(folder, state->target, PATH_MAX);
    if ((draft ? aledg_dataset_make_draft(dataset, draft, error)
               : aledg_dataset_make_temporary(dataset, dirname(folder), error)) ||
        aledg_dataset_lock(dataset, state->file, error))
        return -1;
    return claim_target(dataset, false, error);
}

static int prepare_output(aledg_dataset *dataset, const char *draft, aledg_error *error)
{
    struct stat about;
    const bool exists = !dataset->is_stream && stat(dataset->name, &about) == 0;
    if (exists && !S_ISREG(about.st_mode))
        return prepare_stream(dataset, open(dataset->name, O_WRONLY | O_CLOEXEC), error);
    if (dataset->is_stream || (exists && is_standard_output(&about)))
        return prepare_stream(dataset, dup(STDOUT_FILENO), error);
    return prepare_file(dataset, draft, error);
}

static int start_contents(aledg_dataset *dataset, aledg_error *error)
{
    const int version = ALEDG_FORMAT_VERSION;
    int id = -1;
    size_t buffer = ALEDG_BUFFER_BYTES;
    int status = nc__create(dataset->state->temporary, NC_CLOBBER | NC_64BIT_DATA, 0, &buffer, &id);
    if (status == NC_NOERR) {
        dataset->id = id;
        status = nc_set_fill(id, NC_NOFILL, NULL);
    }
    if (status == NC_NOERR)
        status = nc_put_att_int(id, NC_GLOBAL, "format_version", NC_INT, 1, &version);
    if (dataset->is_stream) aledg_dataset_remove_temporary(dataset);
    if (aledg_dataset_check(dataset, status, "cannot create", error) ||
        aledg_dataset_set_text(dataset, "aledg_file", aledg_file_kind_name(dataset->kind), error))
        return -1;
    return aledg_dataset_set_text(dataset, "source", "aledg " ALEDG_VERSION, error);
}

aledg_dataset *aledg_dataset_create(const char *path, aledg_file_kind kind, aledg_error *error)
{
    return aledg_dataset_create_via(path, NULL, kind, error);
}

aledg_dataset *aledg_dataset_create_via(const char *path, const char *draft, aledg_file_kind kind,
                                        aledg_error *error)
{
    aledg_dataset *dataset = aledg_dataset_allocate(path, "standard output", error);
    if (!dataset) return NULL;
    dataset->kind = kind;
    if (!prepare_output(dataset, draft, error) && !start_contents(dataset, error)) return dataset;
    aledg_dataset_close(dataset);
    return NULL;
}

static int wait_for_disk(const aledg_dataset *dataset, aledg_error *error)
{
    if (dataset->is_stream || fsync(dataset->state->file) == 0 || errno == EINVAL) return 0;
    return aledg_dataset_system_error(dataset, "cannot write", error);
}

int aledg_dataset_sync(aledg_dataset *dataset, bool durable, aledg_error *error)
{
    if (aledg_dataset_check(dataset, nc_sync(dataset->id), "cannot write", error)) return -1;
    return durable ? wait_for_disk(dataset, error) : 0;
}

static int take_name(aledg_dataset *dataset, aledg_error *error)
{
    if (!*dataset->state->target) return 0;
    if (claim_target(dataset, true, error)) return -1;
    aledg_dataset_remove_temporary(dataset);
    *dataset->state->target = '\0';
    return 0;
}

int aledg_dataset_publish(aledg_dataset *dataset, aledg_error *error)
{
    return aledg_dataset_sync(dataset, true, error) ? -1 : take_name(dataset, error);
}

static int finish(aledg_dataset *dataset, aledg_error *error)
{
    const aledg_dataset_state *state = dataset->state;
    if (aledg_dataset_sync(dataset, false, error)) return -1;
    const int status = nc_close(dataset->id);
    dataset->id = -1;
    if (aledg_dataset_check(dataset, status, "cannot write", error)) return -1;
    if (!dataset->is_stream) return wait_for_disk(dataset, error) ? -1 : take_name(dataset, error);
    if (lseek(state->file, 0, SEEK_SET) < 0 || aledg_copy_all(state->file, state->stream))
        return aledg_dataset_system_error(dataset, "cannot write", error);
    return 0;
}

int aledg_dataset_commit(aledg_dataset *dataset, aledg_error *error)
{
    const int status = finish(dataset, error);
    aledg_dataset_close(dataset);
    return status;
}
