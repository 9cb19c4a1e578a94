#include "launch.h"

#include "tool.h"

#include <fcntl.h>
#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

extern char **environ;

typedef struct {
    const char *variable;
    long ranks;
} announcement;

/* How many ranks the innermost launcher says that it has started. In a shell from srun --pty, the
 * step's tasks are not copies of this process. */
static announcement announced(void)
{
    static const char *const variables[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE",
                                            "SLURM_STEP_NUM_TASKS"};
    const int count = getenv("SLURM_PTY_PORT") ? 2 : 3;
    for (int i = 0; i < count; i++) {
        const char *value = getenv(variables[i]);
        if (value) return (announcement){variables[i], strtol(value, NULL, 10)};
    }
    return (announcement){"", 1};
}

bool launch_is_parallel(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK") ||
           announced().ranks > 1;
}

/* Within a step of Slurm, Open MPI would insist on reaching its peers through Slurm. */
static void hide_slurm(void)
{
    for (char **entry = environ; *entry;) {
        char name[256];
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(*entry, "="), *entry);
        const bool is_slurm = strncmp(name, "SLURM_", strlen("SLURM_")) == 0 && getenv(name);
        entry = is_slurm && unsetenv(name) == 0 ? environ : entry + 1;
    }
}

/* On its own, Open MPI would start a daemon, search for networks, and make a session folder that
 * simultaneous runs fight over. One rank needs none of that. Other MPIs ignore these settings. */
static void choose_quick_start(void)
{
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    hide_slurm();
}

/* Under the launcher of another MPI, each rank takes itself for the only one. */
static void refuse_foreign_launcher(announcement launched)
{
    int ranks, length;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (ranks > 1 || launched.ranks <= 1) return;
    char library[MPI_MAX_LIBRARY_VERSION_STRING];
    MPI_Get_library_version(library, &length);
    (void)fprintf(stderr,
                  "aledg-run: the launcher has started %ld ranks, but MPI sees this one alone; "
                  "use the mpirun of %.*s, or unset %s for separate runs\n",
                  launched.ranks, (int)strcspn(library, ",\n"), library, launched.variable);
    exit(1);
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
        const announcement launched = announced();
        MPI_Init(NULL, NULL);
        (void)atexit(stop);
        refuse_foreign_launcher(launched);
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

static bool parent_is(const char *launcher)
{
    char link[64], program[PATH_MAX] = "";
    (void)snprintf(link, sizeof link, "/proc/%ld/exe", (long)getppid());
    if (!launch_is_parallel() || readlink(link, program, sizeof program - 1) < 0) return false;
    const char *name = strrchr(program, '/');
    return name && strcmp(name + 1, launcher) == 0;
}

/* Whether the parent is Open MPI's launcher itself, not a daemon on another node or a wrapper. */
static bool parent_is_mpirun(void)
{
    return parent_is("orterun") || parent_is("prte");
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

void launch_note_piped_mesh(void)
{
    if (parent_is("hydra_pmi_proxy"))
        tool_message("note: MPICH's launcher aborts when over 64 kB are piped to it; name a larger "
                     "mesh as a file");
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
