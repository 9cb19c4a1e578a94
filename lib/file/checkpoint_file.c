#include "file/checkpoint_file.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    char text[PATH_MAX + 32];
} file_name;

/* The draft has a fixed name, so that kills leave at most one, which the next checkpoint takes. */
static file_name name_beside(const char *run_path, bool is_draft)
{
    file_name name;
    (void)snprintf(name.text, sizeof name.text, "%s%s.checkpoint", run_path,
                   is_draft ? ".new" : "");
    return name;
}

aledg_dataset *aledg_checkpoint_create(const char *run_path, const char *identifier,
                                       const char *history, aledg_error *error)
{
    aledg_dataset *dataset =
        aledg_dataset_create_via(name_beside(run_path, false).text,
                                 name_beside(run_path, true).text, ALEDG_CHECKPOINT_FILE, error);
    if (dataset && aledg_dataset_set_text(dataset, "identifier", identifier, error) == 0 &&
        aledg_dataset_set_text(dataset, "history", history, error) == 0)
        return dataset;
    aledg_dataset_close(dataset);
    return NULL;
}

typedef struct {
    char length[NC_MAX_NAME];   /* the last dimension, which arrays of one size share */
    char all[NC_MAX_NAME + 16]; /* a list of one number has none */
} dimensions;

static dimensions name_dimensions(const aledg_checkpoint_array *array)
{
    dimensions names = {"", ""};
    if (!array->cells && array->size == 1) return names;
    (void)snprintf(names.length, sizeof names.length, "values_%zu", array->size);
    (void)snprintf(names.all, sizeof names.all, "%s%s", array->cells ? "cell " : "", names.length);
    return names;
}

static int need_dimension(aledg_dataset *dataset, const char *name, size_t length,
                          aledg_error *error)
{
    if (!*name || !length || aledg_dataset_dimension(dataset, name)) return 0;
    return aledg_dataset_define_dimension(dataset, name, length, error);
}

int aledg_checkpoint_define(aledg_dataset *dataset, const aledg_checkpoint_array *array,
                            aledg_error *error)
{
    const dimensions names = name_dimensions(array);
    const aledg_dataset_variable variable = {array->name, NC_DOUBLE, names.all, array->meaning};
    if (need_dimension(dataset, "cell", array->cells, error) ||
        need_dimension(dataset, names.length, array->size, error))
        return -1;
    return aledg_dataset_define(dataset, &variable, error) < 0 ? -1 : 0;
}

bool aledg_checkpoint_holds(const aledg_dataset *dataset, const char *name)
{
    return aledg_dataset_has(dataset, name);
}

int aledg_checkpoint_find(const aledg_dataset *dataset, const aledg_checkpoint_array *array,
                          aledg_error *error)
{
    const dimensions names = name_dimensions(array);
    const aledg_dataset_variable variable = {array->name, NC_DOUBLE, names.all, array->meaning};
    const int id = aledg_dataset_find_whole(dataset, &variable, error);
    if (id < 0) return -1;
    if ((array->cells && aledg_dataset_dimension(dataset, "cell") != array->cells) ||
        (*names.length && aledg_dataset_dimension(dataset, names.length) != array->size))
        return aledg_fail(error, "%s: variable '%s' does not fit the run", dataset->name,
                          array->name);
    return id;
}

aledg_dataset *aledg_checkpoint_open(const aledg_run_file *run, aledg_error *error)
{
    const file_name name = name_beside(run->name, false);
    if (access(name.text, F_OK) && errno == ENOENT) {
        aledg_error_set(error,
                        "%s: has no checkpoint %s; run it anew, or start from its last frame "
                        "with --from",
                        run->name, name.text);
        return NULL;
    }
    aledg_dataset *dataset = aledg_dataset_open(name.text, ALEDG_CHECKPOINT_FILE, error);
    const char *identifier = dataset ? aledg_dataset_text(dataset, "identifier", error) : NULL;
    if (identifier && strcmp(identifier, run->header.identifier) == 0) return dataset;
    if (identifier)
        aledg_error_set(error, "%s: belongs to another run than %s", name.text, run->name);
    aledg_dataset_close(dataset);
    return NULL;
}

bool aledg_checkpoint_awaits(const char *run_path)
{
    struct stat about;
    if (!run_path || strcmp(run_path, "-") == 0 || stat(run_path, &about) ||
        !S_ISREG(about.st_mode))
        return false;
    aledg_error ignored;
    aledg_run_file *run = aledg_run_open(run_path, &ignored);
    aledg_dataset *checkpoint = run && !run->complete ? aledg_checkpoint_open(run, &ignored) : NULL;
    const bool awaits = checkpoint && !aledg_checkpoint_holds(checkpoint, ALEDG_LED_MARK);
    aledg_dataset_close(checkpoint);
    aledg_run_close(run);
    return awaits;
}

void aledg_checkpoint_remove(const char *run_path)
{
    (void)unlink(name_beside(run_path, false).text);
    (void)unlink(name_beside(run_path, true).text);
}
