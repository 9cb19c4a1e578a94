/* Awkward meshes: a curved box with its cells shuffled and turned, and mixed boundaries. */
#ifndef ALEDG_TESTS_SPECIMEN_H
#define ALEDG_TESTS_SPECIMEN_H

#include "mesh/mesh.h"

/* Kinds of face, named after the velocity's condition. They combine into sets. */
enum { INNER = 0, DIRICHLET = 1, NEUMANN = 2, SLIP = 4, OUTFLOW = 8 };
enum { GIVES_PRESSURE = NEUMANN | OUTFLOW, GIVES_FLOW_RATE = DIRICHLET | SLIP, ALL_KINDS = 15 };

typedef struct {
    int dimension, degree;
    aledg_global cells[3];
    bool periodic[3];
    unsigned kinds; /* which the boundary's faces take in turn; 0 for all */
    int order;      /* of the cells' shape; 0 for the degree */
    double height;  /* along y, where the other edges are 1; 0 for 1 */
    bool unshuffled;
    int seed; /* plans with the same one are bent alike; 0 for one of its own */
} specimen_plan;

/* Every rank holds all of it, and of its plain fields: [cell][component][point]. */
typedef struct {
    aledg_pool pool;
    aledg_mesh *mesh;
    int dimension, degree, rank;
    unsigned *kind; /* [cell][face] */
} specimen;

/* Collective. Seeds the noise from the plan, and describes the case. */
void specimen_init(specimen *s, const specimen_plan *plan);
void specimen_free(specimen *s);

/* Frees the mesh, and returns it shuffled or not, with a part for each rank. */
aledg_mesh *spread_over_ranks(aledg_mesh *mesh, bool shuffled);

static inline bool specimen_owns(const specimen *s, aledg_global cell)
{
    return s->mesh->parts == 0 || s->mesh->part[cell] == s->rank;
}

/* Noise as [cell][component][face][point] on faces of some kinds, and 0 on the others. */
double *boundary_noise(specimen *s, unsigned kinds, int components, int face_points);

#endif
