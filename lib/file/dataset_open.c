/* Opening a dataset that exists. */
#include "file/dataset_state.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAGIC_SIZE = 4 };

static bool is_classic(const char *magic)
{
    return memcmp(magic, "CDF", 3) == 0 && (magic[3] == 1 || magic[3] == 2 || magic[3] == 5);
}

static int read_magic(const aledg_dataset *dataset, int file, char *magic, aledg_error *error)
{
    const char *name = dataset->name;
    size_t size = 0;
    while (size < MAGIC_SIZE) {
        const ssize_t got = read(file, magic + size, MAGIC_SIZE - size);
        if (got == 0) break;
        if (got > 0) size += (size_t)got;
        if (got < 0 && errno != EINTR)
            return aledg_dataset_system_error(dataset, "cannot read", error);
    }
    if (size == 0) return aledg_fail(error, "%s: is empty, but should be a netCDF file", name);
    if (is_classic(magic) || memcmp(magic, "\211HDF", MAGIC_SIZE) == 0) return 0;
    if (magic[0] == '$')
        return aledg_fail(error,
                          "%s: is not a netCDF file; if it is from Gmsh, convert it with "
                          "'aledg-mesh gmsh'",
                          name);
    return aledg_fail(error, "%s: is not a netCDF file", name);
}

/* netCDF has to seek, so a stream goes to a file first. That file is made only once the stream has
 * begun, so that a tool interrupted while it waits leaves nothing. */
static int spool(aledg_dataset *dataset, char *magic, aledg_error *error)
{
    const aledg_dataset_state *state = dataset->state;
    if (isatty(state->stream))
        return aledg_fail(error, "%s: is a terminal; name a netCDF file, or pipe one in",
                          dataset->name);
    if (read_magic(dataset, state->stream, magic, error) ||
        aledg_dataset_make_temporary(dataset, NULL, error))
        return -1;
    if (aledg_write_all(state->file, magic, MAGIC_SIZE) ||
        aledg_copy_all(state->stream, state->file))
        return aledg_dataset_system_error(dataset, "cannot keep a copy in TMPDIR", error);
    return 0;
}

/* Finds a seekable file with the contents. The path is absolute, lest netCDF take it for a URL. */
static int find_contents(aledg_dataset *dataset, int mode, char *path, char *magic,
                         aledg_error *error)
{
    aledg_dataset_state *state = dataset->state;
    const int flags = (mode == NC_WRITE ? O_RDWR : O_RDONLY) | O_CLOEXEC;
    const int file = dataset->is_stream ? dup(STDIN_FILENO) : open(dataset->name, flags);
    if (file < 0) return aledg_dataset_system_error(dataset, "cannot open", error);
    struct stat about;
    if (!dataset->is_stream && fstat(file, &about) == 0 && S_ISREG(about.st_mode) &&
        realpath(dataset->name, path)) {
        state->file = file;
        if (mode == NC_WRITE && aledg_dataset_lock(dataset, file, error)) return -1;
        return read_magic(dataset, file, magic, error);
    }
    state->stream = file;
    dataset->is_stream = true;
    if (mode == NC_WRITE)
        return aledg_fail(error, "%s: only a regular file can be continued", dataset->name);
    if (spool(dataset, magic, error)) return -1;
    memcpy(path, state->temporary, PATH_MAX);
    return 0;
}

static int open_contents(aledg_dataset *dataset, int mode, aledg_error *error)
{
    aledg_dataset_state *state = dataset->state;
    char path[PATH_MAX], magic[MAGIC_SIZE] = {0};
    if (find_contents(dataset, mode, path, magic, error)) return -1;
    if (mode == NC_WRITE && !is_classic(magic))
        return aledg_fail(error,
                          "%s: a netCDF-4 copy cannot be continued; convert it back with "
                          "'nccopy -k cdf5'",
                          dataset->name);
    if (is_classic(magic) && aledg_classic_measure(path, &state->pool, &state->extent, error))
        return aledg_fail_in(error, "%s", dataset->name);
    int id = -1;
    size_t buffer = ALEDG_BUFFER_BYTES;
    if (aledg_dataset_check(dataset, nc__open(path, mode, &buffer, &id),
                            "the file is cut short or damaged", error))
        return -1;
    dataset->id = id;
    aledg_dataset_remove_temporary(dataset);
    if (mode != NC_WRITE) return 0;
    return aledg_dataset_check(dataset, nc_set_fill(id, NC_NOFILL, NULL), "cannot write", error);
}

static int check_kind(aledg_dataset *dataset, unsigned kinds, aledg_error *error)
{
    const char *kind = aledg_dataset_text(dataset, "aledg_file", error);
    const char *wanted = "";
    for (unsigned bit = ALEDG_CHECKPOINT_FILE; bit > 0; bit /= 2) {
        const char *name = aledg_file_kind_name((aledg_file_kind)bit);
        if (kind && strcmp(kind, name) == 0) dataset->kind = (aledg_file_kind)bit;
        if (kinds & bit) wanted = name;
    }
    if (!dataset->kind)
        return aledg_fail(error, "%s: is a netCDF file, but not a %s file of aledg", dataset->name,
                          wanted);
    if (!(dataset->kind & kinds))
        return aledg_fail(error, "%s: is a %s file, but a %s file is needed", dataset->name, kind,
                          wanted);
    return 0;
}

static int read_identity(aledg_dataset *dataset, unsigned kinds, aledg_error *error)
{
    double version = 0;
    if (check_kind(dataset, kinds, error) ||
        aledg_dataset_number(dataset, "format_version", &version, error))
        return -1;
    if (version != ALEDG_FORMAT_VERSION)
        return aledg_fail(error,
                          "%s: has format version %g, but this aledg reads version %d; "
                          "use a newer aledg",
                          dataset->name, version, ALEDG_FORMAT_VERSION);
    const char *history = aledg_dataset_text(dataset, "history", error);
    if (history) dataset->history = history;
    return 0;
}

static aledg_dataset *open_dataset(const char *path, unsigned kinds, int mode, aledg_error *error)
{
    aledg_dataset *dataset = aledg_dataset_allocate(path, "standard input", error);
    if (dataset && !open_contents(dataset, mode, error) &&
        (kinds == 0 || !read_identity(dataset, kinds, error)))
        return dataset;
    aledg_dataset_close(dataset);
    return NULL;
}

aledg_dataset *aledg_dataset_open(const char *path, unsigned kinds, aledg_error *error)
{
    return open_dataset(path, kinds, NC_NOWRITE, error);
}

aledg_dataset *aledg_dataset_update(const char *path, unsigned kinds, aledg_error *error)
{
    return open_dataset(path, kinds, NC_WRITE, error);
}
