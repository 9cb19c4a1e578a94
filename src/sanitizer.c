/* Keeps the leaks of Open MPI and glibc out of the reports of a build with -fsanitize=address. */
#include <dlfcn.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define FINDS_LEAKS
#endif
#endif

#if defined(FINDS_LEAKS) || defined(__SANITIZE_ADDRESS__)
#include <sanitizer/lsan_interface.h>

/* Plug-ins stay loaded, or a report could not name them. */
int dlclose(void *handle)
{
    (void)handle;
    return 0;
}

const char *__lsan_default_suppressions(void)
{
    return "leak:/openmpi3/"
           "\nleak:libmca_\nleak:libmpi.so\nleak:libopen-\nleak:libhwloc\nleak:pmix\n"
           "leak:libevent\nleak:__vasprintf_internal\nleak:__argz_add_sep\n";
}

const char *__lsan_default_options(void);

const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#endif
