/* The signals that ask a run to save its state and stop. */
#ifndef ALEDG_RUN_STOP_H
#define ALEDG_RUN_STOP_H

#include <stdbool.h>

/* From here on SIGUSR1 is a request to stop, and no longer kills. */
void stop_prepare(void);

/* The same for SIGINT, SIGTERM and SIGHUP, unless they are ignored. SIGINT again, a second or more
 * later, ends the process at once. */
void stop_listen(void);

bool stop_is_requested(void);

#endif
