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

/* MPI has hwloc list the machine's cards and screens, only to find the nearest network. */
static void skip_devices(void)
{
    setenv("HWLOC_COMPONENTS", "-pci,-linuxio", 0);
    setenv("HWLOC_PLUGINS_PATH", "", 0);
}

/* On its own, Open MPI would start a daemon, search for networks, and make a session folder that
 * simultaneous runs fight over. One rank needs none of that. Nor does it need tuned
 * collectives, remote memory, or the shared memory of UCX and MPICH. */
static void choose_quick_start(void)
{
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    setenv("OMPI_MCA_coll", "^adapt,han,inter,monitoring,sm,sync,tuned", 0);
    setenv("OMPI_MCA_osc", "^monitoring,pt2pt,rdma,ucx", 0);
    setenv("OMPI_MCA_op", "^avx", 0);
    setenv("UCX_TLS", "self", 0);
    setenv("MPIR_CVAR_CH4_SHM_POSIX_IQUEUE_NUM_CELLS", "2", 0);
    setenv("MPIR_CVAR_CH4_SHM_POSIX_IQUEUE_CELL_SIZE", "4096", 0);
    skip_devices();
    hide_slurm();
}

/* Open MPI's search for networks takes a fifth of a second, and ranks on one machine need none. */
static void choose_shared_memory(void)
{
    const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    if (!all || !here || strcmp(all, here) != 0 || getenv("OMPI_MCA_pml") ||
        getenv("OMPI_MCA_btl") || getenv("OMPI_MCA_mtl"))
        return;
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self,vader", 0);
    skip_devices();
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
        if (launch_is_parallel())
            choose_shared_memory();
        else
            choose_quick_start();
        const announcement launched = announced();
        MPI_Init(NULL, NULL);
        (void)atexit(stop);
        refuse_foreign_launcher(launched);
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

static bool runs_program(long process, const char *wanted)
{
    char link[64], program[PATH_MAX] = "";
    (void)snprintf(link, sizeof link, "/proc/%ld/exe", process);
    if (!launch_is_parallel() || readlink(link, program, sizeof program - 1) < 0) return false;
    const char *name = strrchr(program, '/');
    return name && strcmp(name + 1, wanted) == 0;
}

static long parent_of(long process)
{
    char path[64], line[256];
    (void)snprintf(path, sizeof path, "/proc/%ld/status", process);
    FILE *status = fopen(path, "r");
    long parent = 0;
    while (status && !parent && fgets(line, sizeof line, status))
        if (strncmp(line, "PPid:", 5) == 0) parent = strtol(line + 5, NULL, 10);
    if (status) (void)fclose(status);
    return parent;
}

/* The process of Open MPI's or MPICH's launcher itself; 0 behind a wrapper or on another node. */
static long near_launcher(void)
{
    const long parent = getppid();
    if (runs_program(parent, "orterun") || runs_program(parent, "prte")) return parent;
    const long above = runs_program(parent, "hydra_pmi_proxy") ? parent_of(parent) : 0;
    return runs_program(above, "mpiexec.hydra") ? above : 0;
}

typedef struct {
    char text[64];
} stream_path;

static stream_path launcher_stream(int descriptor)
{
    stream_path path;
    (void)snprintf(path.text, sizeof path.text, "/proc/%ld/fd/%d", near_launcher(), descriptor);
    return path;
}

bool launch_is_terminal(int descriptor)
{
    if (!near_launcher()) return isatty(descriptor);
    const stream_path path = launcher_stream(descriptor);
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
    if (runs_program(getppid(), "hydra_pmi_proxy"))
        tool_message("note: MPICH's launcher aborts when over 64 kB are piped to it; name a larger "
                     "mesh as a file");
}

int launch_take_output(aledg_error *error)
{
    if (!launch_is_parallel()) return 0;
    const bool is_near = near_launcher() != 0;
    if (!is_near && !isatty(STDOUT_FILENO)) return 0;
    /* Without O_NONBLOCK, opening a pipe whose reader has gone would wait for ever. */
    const int flags = O_WRONLY | O_APPEND | O_NOCTTY | O_NONBLOCK;
    const int output = is_near ? open(launcher_stream(STDOUT_FILENO).text, flags) : -1;
    const bool taken =
        output >= 0 && fcntl(output, F_SETFL, O_APPEND) == 0 && dup2(output, STDOUT_FILENO) >= 0;
    if (output >= 0) close(output);
    if (taken) return 0;
    return aledg_fail(error, "standard output: it is closed, or out of reach behind the MPI "
                             "launcher; write the run with -o FILE");
}
