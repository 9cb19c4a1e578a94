#include "solver/hypre_visit.h"

#include <strings.h> /* hypre 3 forgets it */

#include <_hypre_utilities.h> /* for the only call that sets the error flag */

static void start(void)
{
#if HYPRE_RELEASE_NUMBER >= 22900
    if (!HYPRE_Initialized()) HYPRE_Initialize();
#else
    static bool started; /* after a HYPRE_Finalize, these versions start again by themselves */
    if (!started) HYPRE_Init();
    started = true;
#endif
}

aledg_hypre_visit aledg_hypre_enter(void)
{
    const int errors = (int)HYPRE_GetError();
    HYPRE_MemoryLocation location = HYPRE_MEMORY_HOST;
    HYPRE_ExecutionPolicy policy = HYPRE_EXEC_HOST;
    start();
    HYPRE_GetMemoryLocation(&location);
    HYPRE_GetExecutionPolicy(&policy);
    HYPRE_SetMemoryLocation(HYPRE_MEMORY_HOST);
    HYPRE_SetExecutionPolicy(HYPRE_EXEC_HOST);
    HYPRE_ClearAllErrors();
    return (aledg_hypre_visit){errors, (int)location, (int)policy};
}

int aledg_hypre_leave(aledg_hypre_visit visit)
{
    const int errors = (int)HYPRE_GetError();
    HYPRE_SetMemoryLocation((HYPRE_MemoryLocation)visit.memory_location);
    HYPRE_SetExecutionPolicy((HYPRE_ExecutionPolicy)visit.execution_policy);
    HYPRE_ClearAllErrors();
    if (visit.errors) hypre_error(visit.errors);
    return errors;
}

bool aledg_hypre_lacks_memory(void)
{
    return (HYPRE_GetError() & HYPRE_ERROR_MEMORY) != 0;
}
