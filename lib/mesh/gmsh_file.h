/* What an MSH file says, whatever its format, and the stages that make a mesh of it. */
#ifndef ALEDG_MESH_GMSH_FILE_H
#define ALEDG_MESH_GMSH_FILE_H

#include "mesh/gmsh.h"
#include "mesh/gmsh_element.h"

/* The boundary of the faces that are in no group, and the region of such cells. */
#define GMSH_NO_GROUP "unnamed"

/* Follows the place of a cell that mending has left poor. */
#define GMSH_NOT_MENDED                                                                            \
    "; it could not be mended without moving the boundary, so try smaller cells there"

/* An array that grows with what is read, not with what a header claims. */
typedef struct {
    void *items;
    size_t count, capacity;
} gmsh_list;

/* Makes room for so many items in all. */
int aledg_gmsh_reserve(gmsh_list *list, double count, size_t size, aledg_error *error);

typedef struct {
    int64_t tag;
    double position[3];
} gmsh_node;

typedef struct {
    size_t first; /* of its nodes in `tags` */
    int type;
    int entity;
    int parent; /* the entity of the model, which differs in a partitioned file */
    int group;  /* format 2.2 only; 0 for none */
    int region; /* of a cell, once the import has found it */
} gmsh_element;

/* An entity lies in a physical group. */
typedef struct {
    int dimension, entity, group;
} gmsh_membership;

/* Partitioning moves an entity's elements to children of it. */
typedef struct {
    int dimension, entity, parent;
} gmsh_child;

typedef struct {
    int dimension, group;
    char text[ALEDG_MAX_NAME + 1];
} gmsh_name;

/* The mesh of an entity is a copy of another's. */
typedef struct {
    int dimension, copy, original;
    bool has_affine;
    double affine[16];   /* by rows; from the original to the copy */
    size_t first, pairs; /* in `tags`: nodes of the copy and the original in turn */
} gmsh_link;

typedef struct {
    gmsh_list nodes, memberships, names, links, children;
    gmsh_list elements[4]; /* by dimension; pyramids are only counted */
    gmsh_list tags;        /* int64_t; after reading, they are indices of nodes */
    int64_t census[GMSH_SHAPES];
    int64_t partitions;        /* of the whole mesh; 0 if the file does not say */
    int first_part, last_part; /* the range of those that it holds; 0 for none */
} gmsh_file;

/* The caller frees the file, even after a failure. */
int aledg_gmsh_read(gmsh_file *file, const char *bytes, size_t size, const char *name,
                    aledg_error *error);
void aledg_gmsh_free(gmsh_file *file);

/* The sorted corners of a cell or a face, with -1 for those it lacks, and its owner. */
typedef struct {
    int32_t corner[8];
    int64_t owner;
} gmsh_key;

typedef struct {
    gmsh_file file;
    const aledg_gmsh_options *options;
    const char *name;
    bool is_foreign; /* another format in these terms, so advice on Gmsh is of no use */
    aledg_mesh *mesh;
    int32_t *lattice; /* [cell][node]: index of the file's node, or -1 if the cell is incomplete */
    double *blend;    /* [node][edge node]: weights for the nodes that such a cell lacks */
    int edge_nodes;
    gmsh_key *faces; /* all of them, sorted; owner = cell * 2 d + face */
    gmsh_key *open;  /* those without a neighbour */
    size_t open_count;
    /* After splitting, the nodes from `given_nodes` on are new. One on a face lies between these of
     * the file's corners, some of them repeated. NULL if nothing was split. */
    size_t given_nodes;
    int32_t (*between)[4];
    int regions; /* some of them may have no cells */
    const char **region_names;
    aledg_pool pool;
} gmsh_import;

/* Runs all stages on a file that was read with this status, unless that is a failure. Frees the
 * job always. */
aledg_mesh *aledg_gmsh_finish(gmsh_import *job, int status, aledg_error *error);

/* Replaces the cells, all of one order, and the elements on their faces by their children. */
int aledg_gmsh_split(gmsh_import *job, int dimension, int order, aledg_error *error);

/* Sets the cells' regions. A cell that is listed again counts for its first listing, `original`. */
int aledg_gmsh_find_regions(gmsh_import *job, int dimension, const size_t *original,
                            aledg_error *error);

/* Gives the mesh those of the regions that have cells. */
int aledg_gmsh_keep_regions(gmsh_import *job, aledg_error *error);

/* Makes the mesh, with its inner faces joined. */
int aledg_gmsh_make_cells(gmsh_import *job, aledg_error *error);

/* Lists the faces that have no neighbour now. */
int aledg_gmsh_list_open_faces(gmsh_import *job, aledg_error *error);

/* Fills the lattice and the mesh's nodes, and turns left-handed cells. */
int aledg_gmsh_shape_cells(gmsh_import *job, aledg_error *error);

/* Sets the mesh's nodes from the file's. */
void aledg_gmsh_place_nodes(const gmsh_import *job);

/* The face that an element covers, as cell * 2 d + face, or -1 if that is no outer face. */
int64_t aledg_gmsh_find_face(const gmsh_import *job, const gmsh_element *element);

/* The same for any face. */
int64_t aledg_gmsh_find_any_face(const gmsh_import *job, const gmsh_element *element);

/* Gives every open face a boundary. */
int aledg_gmsh_name_faces(gmsh_import *job, aledg_error *error);

/* Drops the names that no face has any more. */
int aledg_gmsh_drop_empty_boundaries(gmsh_import *job, aledg_error *error);

/* The index of the boundary whose name is the first `length` bytes of the text, or -1. */
int aledg_gmsh_boundary(const aledg_mesh *mesh, const char *text, size_t length);

/* The same for the boundary of the faces that are in no group. */
int aledg_gmsh_unnamed(const aledg_mesh *mesh);

int aledg_gmsh_join_periodic(gmsh_import *job, aledg_error *error);

/* A group of faces that an element lies in, with the face that it covers or -1. */
typedef struct {
    int group;
    int64_t face;
    const gmsh_element *element;
} gmsh_claim;

/* Takes a name from a line in any encoding, which it spoils, and drops the quotes round it. False
 * if it is too long. */
bool aledg_gmsh_set_name(char name[ALEDG_MAX_NAME + 1], char *line);

/* The name of a group, or else its number. */
gmsh_name aledg_gmsh_group_name(const gmsh_import *job, int dimension, int group);

void aledg_gmsh_sort_memberships(gmsh_file *file);

/* After that: the groups that an element lies in, and their number. `own` is room for one. */
const gmsh_membership *aledg_gmsh_groups_of(const gmsh_file *file, int dimension,
                                            const gmsh_element *element, gmsh_membership *own,
                                            size_t *count);

/* Closes the gaps between the names that are marked in `used`, which gets their new indices.
 * Returns their number. */
int aledg_gmsh_keep_names(const char **names, int count, int32_t *used);

/* Warns of the groups that lose faces, or have none. The claims are sorted by group. */
void aledg_gmsh_report_losses(const gmsh_import *job, const gmsh_claim *claims, size_t count);

/* Straight cells are as their maker placed them, and are left so. */
static inline bool aledg_gmsh_mends(const gmsh_import *job)
{
    return job->mesh->order > 1 && !job->options->keep_nodes;
}

/* Turns the cells that are marked. */
void aledg_gmsh_mirror(const gmsh_import *job, const bool *is_marked);

/* Sets whether each cell's handedness differs from that of most cells in its piece of the mesh,
 * going by how their faces are joined. Returns whether any does. `queue` has room for all cells. */
bool aledg_gmsh_find_inverted(const aledg_mesh *mesh, bool *is_inverted, int32_t *queue,
                              bool *is_seen);

/* Validates the mesh, mends what cells it can, and refuses any that stay tangled. */
int aledg_gmsh_mend(gmsh_import *job, aledg_error *error);

/* After a fault in the faces: names tangled cells instead if there are any. Returns -1. */
int aledg_gmsh_blame_tangles(const gmsh_import *job, aledg_error *error);

/* Refuses cells that merely touch, and warns of what else is doubtful in the finished mesh. */
int aledg_gmsh_inspect(gmsh_import *job, aledg_error *error);

void aledg_gmsh_warn(const gmsh_import *job, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
