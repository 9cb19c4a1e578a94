/* A mesh that the Gmsh reader accepts must be valid. */
#include "fuzz.h"

#include "mesh/gmsh.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    aledg_error error = {""};
    aledg_mesh *mesh = aledg_gmsh_parse(data, size, "input", &(aledg_gmsh_options){0}, &error);
    if (!mesh) {
        require_message(&error);
        return 0;
    }
    if (aledg_mesh_validate(mesh, &error)) abort();
    aledg_mesh_free(mesh);
    return 0;
}
