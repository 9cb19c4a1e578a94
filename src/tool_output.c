/* Output that takes its name only when whole, so that a failure destroys nothing. */
#include "tool_internal.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static tool_texts protected_inputs;
static const char *output_name;
static char target[PATH_MAX];
static char temporary[PATH_MAX]; /* empty when the output is written in place */

void tool_protect(tool_texts inputs)
{
    protected_inputs = inputs;
}

void tool_protect_file(const char *path)
{
    const char **names = tool_allocate(protected_inputs.count + 1, sizeof *names);
    for (int i = 0; i < protected_inputs.count; i++) names[i] = protected_inputs.text[i];
    names[protected_inputs.count++] = path;
    protected_inputs.text = names;
}

static bool is_input(const struct stat *file)
{
    for (int i = -1; i < protected_inputs.count; i++) {
        struct stat input;
        if (i < 0 ? fstat(STDIN_FILENO, &input) : stat(protected_inputs.text[i], &input)) continue;
        if (input.st_dev == file->st_dev && input.st_ino == file->st_ino) return true;
    }
    return false;
}

int tool_check_output(const char *path, aledg_error *error)
{
    struct stat file;
    if (stat(path, &file) || !S_ISREG(file.st_mode) || !is_input(&file)) return 0;
    return aledg_fail(error, "%s: the output would replace an input; choose another name", path);
}

void tool_discard_output(void)
{
    if (*temporary) unlink(temporary);
}

/* Beside the file that the path leads to, and with the permissions of `old` unless that is NULL. */
static FILE *open_temporary(const char *path, const struct stat *old)
{
    if (old && access(path, W_OK)) return NULL;
    if (!realpath(path, target)) (void)snprintf(target, sizeof target, "%s", path);
    const char *slash = strrchr(target, '/');
    const int folder = slash ? (int)(slash + 1 - target) : 0;
    (void)snprintf(temporary, sizeof temporary, "%.*s.aledg-XXXXXX", folder, target);
    const int descriptor = mkstemp(temporary);
    if (descriptor < 0) return NULL;
    const mode_t mask = umask(0);
    umask(mask);
    (void)fchmod(descriptor, old ? old->st_mode & 0777 : 0666 & ~mask);
    return fdopen(descriptor, "w");
}

FILE *tool_output_open(const char *path, aledg_error *error)
{
    if (!path || strcmp(path, "-") == 0) return stdout;
    if (tool_check_output(path, error)) return NULL;
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    const bool in_place = exists && !S_ISREG(old.st_mode);
    output_name = path;
    *temporary = '\0';
    FILE *stream = in_place ? fopen(path, "w") : open_temporary(path, exists ? &old : NULL);
    if (!stream) aledg_error_set(error, "%s: cannot write: %s", path, strerror(errno));
    return stream;
}

/* 0, or the reason why some write has failed. */
static int flush(FILE *stream)
{
    if (fflush(stream) == 0 && !ferror(stream)) return 0;
    return errno ? errno : EIO;
}

int tool_output_close(FILE *stream, int status, aledg_error *error)
{
    const char *name = stream == stdout ? "standard output" : output_name;
    int reason = flush(stream);
    if (stream != stdout) {
        if (fclose(stream) && !reason) reason = errno;
        if (*temporary && !status && !reason && rename(temporary, target)) reason = errno;
        if (*temporary && (status || reason)) unlink(temporary);
        *temporary = '\0';
    }
    if (status) return -1;
    return reason ? aledg_fail(error, "%s: cannot write: %s", name, strerror(reason)) : 0;
}
