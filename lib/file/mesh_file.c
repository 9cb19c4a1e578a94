#include "file/mesh_file.h"

#include "mesh/regions.h"

#include <math.h>
#include <string.h>

enum {
    POSITION,
    NEIGHBOUR,
    NEIGHBOUR_FACE,
    ORIENTATION,
    FACE_BOUNDARY,
    NAME,
    PART,
    REGION,
    REGION_NAME,
    VARIABLES
};

static const aledg_dataset_variable variables[VARIABLES] = {
    {"mesh_position", NC_DOUBLE, "cell axis mesh_node",
     "unmoved position of the Gauss-Lobatto nodes, first direction fastest"},
    {"neighbour", NC_INT, "cell face", "cell across the face, from 0; -1 on a boundary"},
    {"neighbour_face", NC_BYTE, "cell face", "number of the face in the neighbour"},
    {"orientation", NC_BYTE, "cell face",
     "map to the neighbour's face: 4 swaps the coordinates, then 1 and 2 flip the first and "
     "second"},
    {"face_boundary", NC_INT, "cell face", "boundary of the face, from 0; -1 on other faces"},
    {"boundary_name", NC_CHAR, "boundary name_length", "name of the boundary"},
    {"part", NC_INT, "cell", "part of the partition, from 0"},
    {"cell_region", NC_INT, "cell", "region of the cell, from 0"},
    {"region_name", NC_CHAR, "region region_name_length", "name of the region"}};

/* The faces of a block of cells, as the file holds them. */
enum { BLOCK = 2048 };
typedef struct {
    int32_t neighbour[6 * BLOCK], boundary[6 * BLOCK];
    int8_t neighbour_face[6 * BLOCK], orientation[6 * BLOCK];
} face_block;

static void *column(face_block *block, int variable)
{
    if (variable == NEIGHBOUR) return block->neighbour;
    if (variable == FACE_BOUNDARY) return block->boundary;
    return variable == ORIENTATION ? block->orientation : block->neighbour_face;
}

static size_t block_size(const aledg_mesh *mesh, aledg_global first)
{
    return (size_t)(mesh->cells - first < BLOCK ? mesh->cells - first : BLOCK);
}

/* netCDF has no fixed dimension of length 0, so what is empty is left out. */
static bool is_stored(int variable, const aledg_mesh *mesh)
{
    if (variable == REGION || variable == REGION_NAME) return mesh->regions;
    return (variable != NAME || mesh->boundaries) && (variable != PART || mesh->parts);
}

static size_t name_length(int count, const char *const *names)
{
    size_t longest = 0;
    for (int i = 0; i < count; i++)
        if (strlen(names[i]) > longest) longest = strlen(names[i]);
    return longest;
}

int aledg_mesh_define(aledg_dataset *dataset, const aledg_mesh *mesh, aledg_error *error)
{
    const struct {
        const char *name;
        size_t length;
    } dimensions[] = {{"cell", (size_t)mesh->cells},
                      {"axis", (size_t)mesh->dimension},
                      {"mesh_node", (size_t)aledg_mesh_cell_size(mesh)},
                      {"face", 2 * (size_t)mesh->dimension},
                      {"boundary", (size_t)mesh->boundaries},
                      {"name_length", name_length(mesh->boundaries, mesh->boundary_names)},
                      {"region", (size_t)mesh->regions},
                      {"region_name_length", name_length(mesh->regions, mesh->region_names)}};
    for (size_t i = 0; i < sizeof dimensions / sizeof *dimensions; i++)
        if (dimensions[i].length > 0 && aledg_dataset_define_dimension(dataset, dimensions[i].name,
                                                                       dimensions[i].length, error))
            return -1;
    for (int i = 0; i < VARIABLES; i++)
        if (is_stored(i, mesh) && aledg_dataset_define(dataset, &variables[i], error) < 0)
            return -1;
    const int status = nc_put_att_int(dataset->id, NC_GLOBAL, "parts", NC_INT, 1, &mesh->parts);
    return aledg_dataset_check(dataset, status, "parts", error);
}

static int write_faces(aledg_dataset *dataset, const int *ids, const aledg_mesh *mesh,
                       aledg_global first, aledg_error *error)
{
    face_block block;
    const size_t cells = block_size(mesh, first);
    const aledg_face *faces = aledg_mesh_face(mesh, first, 0);
    for (size_t i = 0; i < cells * 2 * mesh->dimension; i++) {
        block.neighbour[i] = (int32_t)faces[i].neighbour;
        block.boundary[i] = faces[i].boundary;
        block.neighbour_face[i] = faces[i].neighbour_face;
        block.orientation[i] = faces[i].orientation;
    }
    for (int i = NEIGHBOUR; i <= FACE_BOUNDARY; i++)
        if (aledg_dataset_write(dataset, ids[i], first, cells, column(&block, i), error)) return -1;
    return 0;
}

static int write_names(aledg_dataset *dataset, int id, int count, const char *const *names,
                       aledg_error *error)
{
    for (int i = 0; i < count; i++) {
        char name[ALEDG_MAX_NAME + 1] = {0};
        memcpy(name, names[i], strnlen(names[i], ALEDG_MAX_NAME));
        if (aledg_dataset_write(dataset, id, i, 1, name, error)) return -1;
    }
    return 0;
}

int aledg_mesh_write(aledg_dataset *dataset, const aledg_mesh *mesh, aledg_error *error)
{
    int ids[VARIABLES] = {0};
    for (int i = 0; i < VARIABLES; i++) {
        if (!is_stored(i, mesh)) continue;
        ids[i] = aledg_dataset_find(dataset, &variables[i], error);
        if (ids[i] < 0) return -1;
    }
    if (aledg_dataset_write(dataset, ids[POSITION], 0, mesh->cells, mesh->nodes, error)) return -1;
    for (aledg_global first = 0; first < mesh->cells; first += BLOCK)
        if (write_faces(dataset, ids, mesh, first, error)) return -1;
    if (write_names(dataset, ids[NAME], mesh->boundaries, mesh->boundary_names, error) ||
        write_names(dataset, ids[REGION_NAME], mesh->regions, mesh->region_names, error))
        return -1;
    if (mesh->regions &&
        aledg_dataset_write(dataset, ids[REGION], 0, mesh->cells, mesh->region, error))
        return -1;
    if (mesh->parts == 0) return 0;
    return aledg_dataset_write(dataset, ids[PART], 0, mesh->cells, mesh->part, error);
}

static int read_faces(const aledg_dataset *dataset, const int *ids, aledg_mesh *mesh,
                      aledg_global first, aledg_error *error)
{
    face_block block;
    const size_t cells = block_size(mesh, first);
    for (int i = NEIGHBOUR; i <= FACE_BOUNDARY; i++)
        if (aledg_dataset_read(dataset, ids[i], first, cells, column(&block, i), error)) return -1;
    aledg_face *faces = aledg_mesh_face(mesh, first, 0);
    for (size_t i = 0; i < cells * 2 * mesh->dimension; i++)
        faces[i] = (aledg_face){block.neighbour[i], block.boundary[i], block.neighbour_face[i],
                                block.orientation[i]};
    return 0;
}

/* The caller has checked their length. */
static const char **read_names(const aledg_dataset *dataset, int id, size_t count, aledg_pool *pool,
                               aledg_error *error)
{
    const char **names = aledg_pool_get(pool, count, sizeof *names);
    for (size_t i = 0; i < count && names; i++) {
        char name[ALEDG_MAX_NAME + 1] = {0};
        if (aledg_dataset_read(dataset, id, i, 1, name, error)) return NULL;
        names[i] = aledg_pool_string(pool, name);
    }
    return aledg_pool_check(pool, error) ? NULL : names;
}

static int read_boundaries(const aledg_dataset *dataset, int id, aledg_mesh *mesh,
                           aledg_error *error)
{
    const size_t count = aledg_dataset_dimension(dataset, "boundary");
    if (count > ALEDG_MAX_BOUNDARIES ||
        aledg_dataset_dimension(dataset, "name_length") > ALEDG_MAX_NAME)
        return aledg_fail(error, "%s: a mesh may have %d boundaries, with names of %d bytes",
                          dataset->name, ALEDG_MAX_BOUNDARIES, ALEDG_MAX_NAME);
    mesh->boundaries = (int)count;
    mesh->boundary_names = read_names(dataset, id, count, &mesh->pool, error);
    return mesh->boundary_names ? 0 : -1;
}

static int read_regions(const aledg_dataset *dataset, const int *ids, aledg_mesh *mesh,
                        aledg_error *error)
{
    const size_t count = aledg_dataset_dimension(dataset, "region");
    if (count < 1 || count > ALEDG_MAX_REGIONS ||
        aledg_dataset_dimension(dataset, "region_name_length") > ALEDG_MAX_NAME)
        return aledg_fail(error, "%s: a mesh may have 1 to %d regions, with names of %d bytes",
                          dataset->name, ALEDG_MAX_REGIONS, ALEDG_MAX_NAME);
    const char **names = read_names(dataset, ids[REGION_NAME], count, &mesh->pool, error);
    if (!names || aledg_mesh_set_regions(mesh, (int)count, names, error) ||
        aledg_dataset_read(dataset, ids[REGION], 0, mesh->cells, mesh->region, error))
        return -1;
    return aledg_mesh_check_regions(mesh, error) ? aledg_fail_in(error, "%s", dataset->name) : 0;
}

static int read_parts(const aledg_dataset *dataset, int id, aledg_mesh *mesh, aledg_error *error)
{
    double parts = 0;
    if (aledg_dataset_number(dataset, "parts", &parts, error)) return -1;
    if (!(parts >= 1 && parts <= ALEDG_MAX_PARTS) || parts != floor(parts))
        return aledg_fail(error, "%s: there cannot be %g parts", dataset->name, parts);
    mesh->parts = (int)parts;
    mesh->part = aledg_pool_get(&mesh->pool, mesh->cells, sizeof *mesh->part);
    if (aledg_pool_check(&mesh->pool, error)) return -1;
    return aledg_dataset_read(dataset, id, 0, mesh->cells, mesh->part, error);
}

static aledg_mesh *create_to_fit(const aledg_dataset *dataset, aledg_error *error)
{
    const size_t axes = aledg_dataset_dimension(dataset, "axis");
    const size_t nodes = aledg_dataset_dimension(dataset, "mesh_node");
    const double cells = (double)aledg_dataset_dimension(dataset, "cell");
    const bool is_sane =
        (axes == 2 || axes == 3) && aledg_dataset_dimension(dataset, "face") == 2 * axes;
    aledg_mesh *mesh = NULL;
    aledg_error_set(error, "dimensions 'axis', 'face' and 'mesh_node' fit no kind of cell");
    for (int order = 1; is_sane && order <= ALEDG_MAX_DEGREE && !mesh; order++)
        if ((size_t)aledg_power(order + 1, (int)axes) == nodes)
            mesh = aledg_mesh_create((int)axes, order, cells, error);
    if (!mesh) aledg_error_locate(error, "%s", dataset->name);
    return mesh;
}

static int read_contents(const aledg_dataset *dataset, const int *ids, aledg_mesh *mesh,
                         aledg_error *error)
{
    if (aledg_dataset_read(dataset, ids[POSITION], 0, mesh->cells, mesh->nodes, error)) return -1;
    for (aledg_global first = 0; first < mesh->cells; first += BLOCK)
        if (read_faces(dataset, ids, mesh, first, error)) return -1;
    if (ids[NAME] >= 0 && read_boundaries(dataset, ids[NAME], mesh, error)) return -1;
    if (ids[REGION] >= 0 && read_regions(dataset, ids, mesh, error)) return -1;
    if (ids[PART] >= 0 && read_parts(dataset, ids[PART], mesh, error)) return -1;
    return aledg_mesh_validate(mesh, error) ? aledg_fail_in(error, "%s", dataset->name) : 0;
}

aledg_mesh *aledg_mesh_read(aledg_dataset *dataset, aledg_error *error)
{
    const aledg_mesh has = {.boundaries = aledg_dataset_has(dataset, variables[NAME].name),
                            .regions = aledg_dataset_has(dataset, variables[REGION].name),
                            .parts = aledg_dataset_has(dataset, variables[PART].name)};
    int ids[VARIABLES];
    for (int i = 0; i < VARIABLES; i++) {
        const bool stored = is_stored(i, &has);
        ids[i] = stored ? aledg_dataset_find_whole(dataset, &variables[i], error) : -1;
        if (stored && ids[i] < 0) return NULL;
    }
    aledg_mesh *mesh = create_to_fit(dataset, error);
    return mesh ? aledg_mesh_unless_failed(mesh, read_contents(dataset, ids, mesh, error)) : NULL;
}

aledg_mesh *aledg_mesh_load(const char *path, const char **history, aledg_error *error)
{
    aledg_dataset *dataset = aledg_dataset_open(path, ALEDG_MESH_FILE | ALEDG_RUN_FILE, error);
    if (!dataset) return NULL;
    aledg_mesh *mesh = aledg_mesh_read(dataset, error);
    if (mesh && history) {
        *history = aledg_pool_string(&mesh->pool, dataset->history);
        mesh = aledg_mesh_unless_failed(mesh, aledg_pool_check(&mesh->pool, error));
    }
    aledg_dataset_close(dataset);
    return mesh;
}

int aledg_mesh_save(const aledg_mesh *mesh, const char *path, const char *history,
                    const char *command, aledg_error *error)
{
    aledg_dataset *dataset = aledg_dataset_create(path, ALEDG_MESH_FILE, error);
    if (!dataset) return -1;
    if (aledg_dataset_set_history(dataset, history, command, error) ||
        aledg_mesh_define(dataset, mesh, error) || aledg_dataset_end_definitions(dataset, error) ||
        aledg_mesh_write(dataset, mesh, error)) {
        aledg_dataset_close(dataset);
        return -1;
    }
    return aledg_dataset_commit(dataset, error);
}
