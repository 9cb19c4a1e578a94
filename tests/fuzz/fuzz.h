/* What the libFuzzer harnesses share. A reader may refuse any input, but only with a message. */
#ifndef ALEDG_TESTS_FUZZ_H
#define ALEDG_TESTS_FUZZ_H

#include "mesh/gmsh.h"
#include "mesh/quality.h"
#include "mesh/regions.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require_message(const aledg_error *error)
{
    if (!error->message[0]) abort();
}

/* Mending is slow under the sanitizers, and has a harness of its own. */
static const aledg_gmsh_options without_mending = {.keep_nodes = true};

/* Takes what an import returned, and frees it. */
static inline void require_sound(aledg_mesh *mesh, aledg_error *error)
{
    if (!mesh)
        require_message(error);
    else if (aledg_mesh_validate(mesh, error) || aledg_mesh_check_regions(mesh, error) ||
             aledg_mesh_check_cells(mesh, error))
        abort();
    aledg_mesh_free(mesh);
}

/* The name of a file that holds the data until the next call. */
static inline const char *file_with(const uint8_t *data, size_t size)
{
    static const char path[] = "input";
    FILE *stream = fopen(path, "wb");
    if (!stream || fwrite(data, 1, size, stream) != size || fclose(stream)) abort();
    return path;
}

#endif
