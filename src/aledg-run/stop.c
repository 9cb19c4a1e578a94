#include "stop.h"

#include "tool.h"

#include <signal.h>
#include <time.h>

static volatile sig_atomic_t requested;

/* Launchers pass on a signal that the process has had already, so a quick repeat means nothing. */
static void note_request(int number)
{
    static struct timespec first;
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    if (!requested) first = now;
    requested = 1;
    if (number == SIGINT && now.tv_sec - first.tv_sec - (now.tv_nsec < first.tv_nsec) >= 1)
        tool_die(number);
}

void stop_prepare(void)
{
    tool_catch(SIGUSR1, note_request);
}

void stop_listen(void)
{
    tool_catch(SIGINT, note_request);
    tool_catch(SIGTERM, note_request);
    tool_catch(SIGHUP, note_request);
}

bool stop_is_requested(void)
{
    return requested;
}
