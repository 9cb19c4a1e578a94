/* shuffle MESH OUTPUT: the same cells in random order, each with its axes turned at random. */
#include "file/mesh_file.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    aledg_error error = {"usage: shuffle MESH OUTPUT"};
    aledg_mesh *mesh = argc == 3 ? aledg_mesh_load(argv[1], NULL, &error) : NULL;
    aledg_mesh *shuffled = mesh ? aledg_mesh_shuffle(mesh, 1, &error) : NULL;
    const bool failed = !shuffled || aledg_mesh_save(shuffled, argv[2], NULL, "shuffle", &error);
    if (failed) fprintf(stderr, "%s\n", error.message);
    aledg_mesh_free(shuffled);
    aledg_mesh_free(mesh);
    return failed;
}
