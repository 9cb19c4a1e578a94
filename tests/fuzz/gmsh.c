/* A mesh that the Gmsh reader accepts must be valid. */
#include "fuzz.h"

#include "mesh/gmsh.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    aledg_error error = {""};
    aledg_mesh *mesh = aledg_gmsh_parse(data, size, "input", &(aledg_gmsh_options){0}, &error);
    require_sound(mesh, &error);
    return 0;
}
