/* Meshes from Gmsh's MSH files: formats 2.2, 4.0 and 4.1, as text or binary. */
#ifndef ALEDG_MESH_GMSH_H
#define ALEDG_MESH_GMSH_H

#include "base/text.h"
#include "mesh/mesh.h"

#include <stdio.h>

/* Starts a line of a mesh's history that tells of faces which a group lost. To a shell it is a
 * comment. */
#define ALEDG_GMSH_LOSS "# at import, "

typedef struct {
    const char *const *periodic; /* "NAME:NAME": boundaries that are periodic */
    int periodic_count;
    const char *const *thin_walls; /* groups whose inner faces become two-sided boundaries */
    int thin_wall_count;
    bool ignore_periodic;              /* leave the file's own pairs as boundaries */
    bool keep_nodes;                   /* mend no cells */
    void (*warn)(const char *message); /* may be NULL */
    void (*note)(const char *message); /* likewise, for what may well be meant */
    aledg_buffer *losses;              /* gets those lines; may be NULL */
} aledg_gmsh_options;

/* Cells keep the file's order. Messages start with the name. */
aledg_mesh *aledg_gmsh_parse(const void *bytes, size_t size, const char *name,
                             const aledg_gmsh_options *options, aledg_error *error);

/* The same for a file, or for standard input if the path is NULL or "-". */
aledg_mesh *aledg_gmsh_load(const char *path, const aledg_gmsh_options *options,
                            aledg_error *error);

#endif
