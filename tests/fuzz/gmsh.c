/* A mesh that the Gmsh reader accepts must be valid. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    aledg_error error = {""};
    aledg_mesh *mesh = aledg_gmsh_parse(data, size, "input", &without_mending, &error);
    require_sound(mesh, &error);
    return 0;
}
