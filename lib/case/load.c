/* Case files, and the bundled ones among them. Those are found from the running executable or the
 * shared library, so that an installation can be moved. */
#define _GNU_SOURCE /* for dladdr */
#include "base/spelling.h"
#include "base/text.h"
#include "case/case.h"
#include "case/ini.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    char folder[PATH_MAX];
    struct dirent **files; /* their names without ".ini" */
    int count;
} bundle;

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool find_folder_beside(const char *file, char folder[PATH_MAX])
{
    static const char *const places[] = {"../share/aledg/cases", "../share/cases",
                                         "../../share/aledg/cases"};
    char path[PATH_MAX];
    if (!file || !realpath(file, path)) return false;
    char *slash = strrchr(path, '/');
    if (slash) *slash = '\0';
    for (size_t i = 0; i < sizeof places / sizeof *places; i++)
        if (snprintf(folder, PATH_MAX, "%s/%s", path, places[i]) < PATH_MAX && is_folder(folder))
            return true;
    return false;
}

static bool find_folder(char folder[PATH_MAX])
{
    static const char anchor = 0;
    Dl_info library;
    return find_folder_beside("/proc/self/exe", folder) ||
           (dladdr(&anchor, &library) && find_folder_beside(library.dli_fname, folder));
}

static int is_case(const struct dirent *file)
{
    const char *dot = strrchr(file->d_name, '.');
    return dot && file->d_name[0] != '.' && strcmp(dot, ".ini") == 0;
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static int open_bundle(bundle *b, aledg_error *error)
{
    const int count = find_folder(b->folder) ? scandir(b->folder, &b->files, is_case, by_name) : -1;
    if (count < 0)
        return aledg_fail(error, "the bundled cases are not in ../share/aledg/cases or "
                                 "../share/cases, seen from the program's folder");
    b->count = count;
    for (int i = 0; i < count; i++) b->files[i]->d_name[strlen(b->files[i]->d_name) - 4] = '\0';
    return 0;
}

static void close_bundle(bundle *b)
{
    for (int i = 0; i < b->count; i++) free(b->files[i]);
    free(b->files);
}

static char *load_file(const char *path, aledg_error *error)
{
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        aledg_error_set(error, "%s: cannot open: %s", path, strerror(errno));
        return NULL;
    }
    char magic[4] = "";
    const bool netcdf =
        pread(fileno(stream), magic, sizeof magic, 0) == sizeof magic &&
        ((memcmp(magic, "CDF", 3) == 0 && magic[3] <= 5) || memcmp(magic, "\211HDF", 4) == 0);
    if (netcdf)
        aledg_error_set(error, "%s: is a netCDF file, such as a mesh or a run, not a case file",
                        path);
    char *text = netcdf ? NULL : aledg_text_read(stream, path, ALEDG_MAX_CASE_BYTES, error);
    (void)fclose(stream);
    return text;
}

static char *load_member(const bundle *b, int i, aledg_error *error)
{
    char path[PATH_MAX + NAME_MAX + 8];
    (void)snprintf(path, sizeof path, "%s/%s.ini", b->folder, b->files[i]->d_name);
    return load_file(path, error);
}

static char *load_named(const bundle *b, const char *name, const char *sought, aledg_error *error)
{
    aledg_spelling spelling = {.word = name};
    for (int i = 0; i < b->count; i++) {
        if (strcmp(b->files[i]->d_name, name) == 0) return load_member(b, i, error);
        aledg_spelling_offer(&spelling, b->files[i]->d_name);
    }
    aledg_error_set(error, "%s: no such %s%s", name, sought, spelling.hint);
    for (int i = 0; i < b->count && !spelling.hint[0]; i++)
        aledg_error_set(error, "%s%s %s", error->message, i ? "," : "; the bundled cases are",
                        b->files[i]->d_name);
    return NULL;
}

static char *load_bundled(const char *name, const char *sought, aledg_error *error)
{
    bundle b = {0};
    if (open_bundle(&b, error)) {
        aledg_error_set(error, "%s: no such %s; %s", name, sought, error->message);
        return NULL;
    }
    char *text = load_named(&b, name, sought, error);
    close_bundle(&b);
    return text;
}

char *aledg_case_load_bundled(const char *name, aledg_error *error)
{
    return load_bundled(name, "bundled case", error);
}

/* A folder does not hide a bundled case: studies are often named after theirs. */
char *aledg_case_load(const char *name, aledg_error *error)
{
    if (strcmp(name, "-") == 0)
        return aledg_text_read(stdin, "standard input", ALEDG_MAX_CASE_BYTES, error);
    if (strchr(name, '/') || (access(name, F_OK) == 0 && !is_folder(name)))
        return load_file(name, error);
    return load_bundled(name, "file or bundled case", error);
}

/* A case's description is the comment on its first line. */
static int describe(const bundle *b, int i, aledg_buffer *list, aledg_error *error)
{
    char *text = load_member(b, i, error);
    if (!text) return -1;
    text[strcspn(text, "\n")] = '\0';
    aledg_buffer_add(list, "%s\t%s\n", b->files[i]->d_name,
                     *text == '#' ? aledg_text_trim(text + 1) : "");
    free(text);
    return 0;
}

char *aledg_case_list_bundled(aledg_error *error)
{
    bundle b = {0};
    aledg_buffer list = {0};
    int status = open_bundle(&b, error);
    aledg_buffer_add(&list, "%s", "");
    for (int i = 0; i < b.count && status == 0; i++) status = describe(&b, i, &list, error);
    close_bundle(&b);
    if (status == 0 && aledg_buffer_check(&list, error) == 0) return list.text;
    free(list.text);
    return NULL;
}
