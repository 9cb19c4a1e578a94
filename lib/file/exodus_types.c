/* The elements of Exodus II (Schoof and Yarberry, SAND92-2137). Their corners are in Gmsh's order,
 * but the other nodes of a solid are not. */
#include "file/exodus_file.h"

#include <string.h>
#include <strings.h>

enum { TRISHELL, TRIANGLE };

static const exodus_family families[] = {
    [TRISHELL] = {"TRISHELL", GMSH_TRIANGLE, {"123", "132", "12", "23", "31"}},
    [TRIANGLE] = {"TRI", GMSH_TRIANGLE, {"12", "23", "31"}},
    {"QUAD", GMSH_QUADRILATERAL, {"12", "23", "34", "41"}},
    {"SHELL", GMSH_QUADRILATERAL, {"1234", "1432", "12", "23", "34", "41"}},
    {"TET", GMSH_TETRAHEDRON, {"124", "234", "143", "132"}},
    {"WEDGE", GMSH_PRISM, {"1254", "2365", "1463", "132", "456"}},
    {"HEX", GMSH_HEXAHEDRON, {"1265", "2376", "3487", "1584", "1432", "5678"}}};

static const unsigned char tetrahedron[] = {1, 2, 3, 4, 5, 6, 7, 8, 10, 9};
static const unsigned char wedge[] = {1, 2,  3,  4,  5,  6,  7,  9,  10,
                                      8, 11, 12, 13, 15, 14, 16, 18, 17};
static const unsigned char hexahedron[] = {1,  2,  3,  4,  5,  6,  7,  8,  9,  12, 13, 10, 14, 11,
                                           15, 16, 17, 20, 18, 19, 22, 26, 24, 25, 27, 23, 21};

/* Gmsh's numbers for the straight element, the quadratic one, and that without faces' nodes. */
static const struct {
    int numbers[3];
    const unsigned char *place;
} shapes[GMSH_SHAPES] = {[GMSH_TRIANGLE] = {{2, 9}, NULL},
                         [GMSH_QUADRILATERAL] = {{3, 10, 16}, NULL},
                         [GMSH_TETRAHEDRON] = {{4, 11}, tetrahedron},
                         [GMSH_PRISM] = {{6, 13, 18}, wedge},
                         [GMSH_HEXAHEDRON] = {{5, 12, 17}, hexahedron}};

static bool starts_with(const char *name, const char *prefix)
{
    return strncasecmp(name, prefix, strlen(prefix)) == 0;
}

static bool is_point_or_line(const char *name, size_t nodes)
{
    static const char *const prefixes[] = {"BAR", "BEAM",   "CIRCLE", "EDGE",
                                           "ROD", "SPHERE", "TRUSS"};
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++)
        if (starts_with(name, prefixes[i])) return true;
    return nodes == 2 && starts_with(name, "SHELL");
}

int aledg_exodus_type(const char *name, size_t nodes, exodus_type *type, aledg_error *error)
{
    *type = (exodus_type){0};
    if (is_point_or_line(name, nodes)) return 0;
    for (size_t i = 0; i < 3 * (sizeof families / sizeof *families); i++) {
        const exodus_family *family = &families[i / 3];
        *type = (exodus_type){family, shapes[family->shape].numbers[i % 3],
                              shapes[family->shape].place};
        if (type->number && starts_with(name, family->prefix) &&
            (size_t)aledg_gmsh_type(type->number).nodes == nodes)
            return 0;
    }
    if (starts_with(name, "PYR"))
        return aledg_fail(error, "has pyramids, which cannot be split into hexahedra; mesh without "
                                 "them, so that tetrahedra meet only triangles");
    return aledg_fail(
        error,
        "has elements of type '%s' with %zu nodes; the known ones are TRI3 and 6, "
        "QUAD or SHELL4, 8 and 9, TETRA4 and 10, WEDGE6, 15 and 18, and HEX8, 20 and 27",
        name, nodes);
}

const char *aledg_exodus_side(const exodus_family *family, bool in_space, int64_t side)
{
    if (in_space && family == &families[TRIANGLE]) family = &families[TRISHELL];
    return side >= 1 && side <= 6 ? family->sides[side - 1] : NULL;
}
