/* A user's field NAME is a variable of the run file, as are flux_NAME and probe_NAME, and it is a
 * column or a field of the tools. */
#include "state/registry.h"

#include <fnmatch.h>
#include <string.h>

static const char *const patterns[] = {
    /* Dimensions and variables of a mesh and a run */
    "axis", "body", "body_*", "boundary", "boundary_name", "cell", "cell_region", "courant", "dt",
    "energy", "enstrophy", "face", "face_boundary", "flux_*", "frame", "load", "load_component",
    "load_part", "mesh_*", "neighbour", "neighbour_face", "node", "orientation", "part", "position",
    "pressure", "pressure_node", "probe", "probe_*", "region", "region_name", "residual", "step",
    "step_time", "substeps", "surface", "surface_name", "time", "time_error", "velocity", "viscous",
    "wall_time", "*_iterations", "*label_length", "*name_length",
    /* The same, once they follow "probe_" */
    "component", "name", "value",
    /* Columns and fields of the tools */
    "[xyzuvwpQ]", "flux", "area", "rate", "speed", "vorticity", "vorticity_[xyz]", "*_flux"};

bool aledg_name_is_taken(const char *name)
{
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
        if (fnmatch(patterns[i], name, 0) == 0) return true;
    return strlen(name) > ALEDG_LONGEST_NAME;
}
