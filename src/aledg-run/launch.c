#include "launch.h"

#include <fcntl.h>
#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool launch_is_parallel(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

/* On its own, Open MPI would start a daemon, search for networks, and make a session folder that
 * simultaneous runs fight over. One rank needs none of that. Other MPIs ignore these settings. */
static void choose_quick_start(void)
{
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
}

static void stop(void)
{
    (void)fflush(stdout);
    MPI_Finalize();
}

int launch_start(void)
{
    int running, rank;
    MPI_Initialized(&running);
    if (!running) {
        if (!launch_is_parallel()) choose_quick_start();
        MPI_Init(NULL, NULL);
        (void)atexit(stop);
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

/* Whether the parent is Open MPI's launcher itself, not a daemon on another node or a wrapper. */
static bool parent_is_mpirun(void)
{
    char link[64], program[PATH_MAX] = "";
    (void)snprintf(link, sizeof link, "/proc/%ld/exe", (long)getppid());
    if (!launch_is_parallel() || readlink(link, program, sizeof program - 1) < 0) return false;
    const char *name = strrchr(program, '/');
    return name && (strcmp(name, "/orterun") == 0 || strcmp(name, "/prte") == 0);
}

typedef struct {
    char text[64];
} stream_path;

static stream_path parent_stream(int descriptor)
{
    stream_path path;
    (void)snprintf(path.text, sizeof path.text, "/proc/%ld/fd/%d", (long)getppid(), descriptor);
    return path;
}

bool launch_is_terminal(int descriptor)
{
    if (!parent_is_mpirun()) return isatty(descriptor);
    const stream_path path = parent_stream(descriptor);
    struct stat file;
    if (stat(path.text, &file) || !S_ISCHR(file.st_mode)) return false;
    const int device = open(path.text, O_WRONLY | O_NOCTTY | O_NONBLOCK);
    if (device < 0) return false;
    const bool is_terminal = isatty(device);
    close(device);
    return is_terminal;
}

int launch_take_output(aledg_error *error)
{
    if (!launch_is_parallel()) return 0;
    const bool is_near = parent_is_mpirun();
    if (!is_near && !isatty(STDOUT_FILENO)) return 0;
    /* Without O_NONBLOCK, opening a pipe whose reader has gone would wait for ever. */
    const int flags = O_WRONLY | O_APPEND | O_NOCTTY | O_NONBLOCK;
    const int output = is_near ? open(parent_stream(STDOUT_FILENO).text, flags) : -1;
    const bool taken =
        output >= 0 && fcntl(output, F_SETFL, O_APPEND) == 0 && dup2(output, STDOUT_FILENO) >= 0;
    if (output >= 0) close(output);
    if (taken) return 0;
    return aledg_fail(error, "standard output: it is closed, or out of reach behind the MPI "
                             "launcher; write the run with -o FILE");
}
