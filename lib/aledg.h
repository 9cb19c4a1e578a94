/* libaledg: incompressible flow on moving meshes. */
#ifndef ALEDG_H
#define ALEDG_H

#define ALEDG_VERSION "0.1.0"

/* Why a call failed: the place, the cause and, where there is one, the cure. */
typedef struct aledg_error {
    char message[1024];
} aledg_error;

#endif
