#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* The first line of a file that starts with the prefix, or "". */
static void read_line(const char *path, const char *prefix, char line[PATH_MAX])
{
    FILE *stream = fopen(path, "r");
    bool found = false;
    while (stream && !found && fgets(line, PATH_MAX, stream))
        found = strncmp(line, prefix, strlen(prefix)) == 0;
    line[found ? strcspn(line, "\n") : 0] = '\0';
    if (stream) (void)fclose(stream);
}

/* Schedulers and containers limit a job by its control group, or by one above that. */
static double group_limit(void)
{
    char group[PATH_MAX], path[PATH_MAX + 32], line[PATH_MAX];
    double least = HUGE_VAL;
    read_line("/proc/self/cgroup", "0::", group);
    for (char *end = group + strlen(group); *group && end; end = strrchr(group, '/')) {
        *end = '\0';
        (void)snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", group + 3);
        read_line(path, "", line);
        const double limit = strtod(line, NULL);
        if (limit > 0) least = fmin(least, limit);
    }
    return least;
}

static double resource_limit(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
    return (double)limit.rlim_cur;
}

double aledg_machine_memory(void)
{
    const long pages = sysconf(_SC_PHYS_PAGES);
    return fmin(pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : HUGE_VAL,
                group_limit());
}

double aledg_process_memory(void)
{
    return fmin(aledg_machine_memory(),
                fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)));
}

int aledg_check_room(double bytes, double available, const char *what, aledg_error *error)
{
    if (bytes <= available) return 0;
    return aledg_fail(error, "%s needs %.3g GB of memory, but there are only %.3g GB", what,
                      bytes / 1e9, available / 1e9);
}

int aledg_check_memory(double bytes, const char *what, aledg_error *error)
{
    return aledg_check_room(bytes, aledg_process_memory(), what, error);
}

/* A size in /proc/self/status, in bytes; 0 if it is not there. */
static double in_use(const char *key)
{
    char line[PATH_MAX];
    read_line("/proc/self/status", key, line);
    return *line ? 1024 * strtod(line + strlen(key), NULL) : 0;
}

int aledg_check_growth(MPI_Comm comm, double bytes, const char *what, aledg_error *error)
{
    const double together = aledg_sum_on_machine(comm, in_use("RssAnon:") + bytes);
    const bool failed =
        aledg_check_room(in_use("VmSize:") + bytes, resource_limit(RLIMIT_AS), what, error) ||
        aledg_check_room(in_use("VmData:") + bytes, resource_limit(RLIMIT_DATA), what, error) ||
        aledg_check_room(together, aledg_machine_memory(), what, error);
    return aledg_agree(comm, failed, error);
}
