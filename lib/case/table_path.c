#include "case/table_path.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool aledg_may_exist(const char *path)
{
    return access(path, F_OK) == 0 || errno != ENOENT;
}

static bool are_two_files(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 &&
           (first.st_dev != second.st_dev || first.st_ino != second.st_ino);
}

/* A case from a pipe lies nowhere. */
static void add_folder(aledg_buffer *path, const char *case_path)
{
    struct stat about;
    const char *slash = case_path ? strrchr(case_path, '/') : NULL;
    if (slash && strncmp(case_path, "/dev/fd/", 8) != 0 && strcmp(case_path, "/dev/stdin") != 0 &&
        stat(case_path, &about) == 0 && S_ISREG(about.st_mode))
        aledg_buffer_add(path, "%.*s", (int)(slash + 1 - case_path), case_path);
}

/* A name on the command line may also be meant as the shell sees it. */
int aledg_find_table_file(const aledg_ini_entry *file, const char *case_path, aledg_buffer *path,
                          aledg_error *error)
{
    const bool is_override = strncmp(file->origin, "-s ", 3) == 0;
    if (*file->value != '/' && !(is_override && strncmp(file->value, "./", 2) == 0))
        add_folder(path, case_path);
    if (path->length == 0 && strcmp(file->value, "-") == 0) aledg_buffer_add(path, "./");
    const size_t folder = path->length;
    aledg_buffer_add(path, "%s", file->value);
    if (aledg_buffer_check(path, error)) return -1;
    if (is_override && are_two_files(path->text, file->value))
        return aledg_fail(error,
                          "there is a '%s' both here and beside the case; write ./%s or ./%s",
                          file->value, file->value, path->text);
    if (is_override && !aledg_may_exist(path->text) && aledg_may_exist(file->value))
        memmove(path->text, path->text + folder, strlen(file->value) + 1);
    return 0;
}
