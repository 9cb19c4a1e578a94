/* The names and the warnings that all stages of an import share. */
#include "mesh/gmsh_file.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

int aledg_gmsh_boundary(const aledg_mesh *mesh, const char *text, size_t length)
{
    for (int i = 0; i < mesh->boundaries; i++)
        if (strncmp(mesh->boundary_names[i], text, length) == 0 && !mesh->boundary_names[i][length])
            return i;
    return -1;
}

int aledg_gmsh_unnamed(const aledg_mesh *mesh)
{
    return aledg_gmsh_boundary(mesh, GMSH_NO_GROUP, strlen(GMSH_NO_GROUP));
}

gmsh_name aledg_gmsh_group_name(const gmsh_import *job, int group)
{
    const gmsh_name *names = job->file.names.items;
    gmsh_name number = {.dimension = job->mesh->dimension - 1, .group = group};
    for (size_t i = 0; i < job->file.names.count; i++)
        if (names[i].dimension == number.dimension && names[i].group == group && *names[i].text)
            return names[i];
    snprintf(number.text, sizeof number.text, "%d", group);
    return number;
}

void aledg_gmsh_warn(const gmsh_import *job, const char *format, ...)
{
    aledg_error warning;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    aledg_error_locate(&warning, "%s", job->name);
    if (job->options->warn) job->options->warn(warning.message);
}
