/* Along a strip of faces, a boundary turns by bending within the faces and by kinks between them.
 * A true corner is sharp, or stands alone. Facets are a row of blunt kinks that turn the same way,
 * and take a fair share of the turning. */
#include "mesh/facets.h"

#include "mesh/locate.h"

#include <string.h>

static const double degrees = ALEDG_PI / 180;
static const double least_kink = 1e-5; /* radians; less is noise in the nodes */

/* Of the turning. Within a slip circle, the relative error of a solid rotation is about this. */
static const double least_share = 0.02;

enum { LEAST_TURN = 2 }; /* degrees, of a whole row */

typedef struct {
    int least_kinks;
    double sharpest; /* degrees */
} rule;

/* A circle of eight faces is faceted. An octagon with several faces to a side is meant. */
static const rule single_faces = {3, 50}, long_sides = {4, 35};

typedef struct {
    const aledg_mesh *mesh;
    const int *labels;
    /* At 0, 1/2 and 1, the weights of the mesh's nodes in the shape of the run's degree. */
    double value[3][ALEDG_MAX_POINTS], slope[3][ALEDG_MAX_POINTS];
} shape;

/* Where a boundary face meets another face of its cell. */
typedef struct {
    aledg_global cell;
    int face, side;
} edge;

/* At the middle of an edge: the outward normal, and the tangent that leaves the face. */
typedef struct {
    double point[3], normal[3], tangent[3];
} frame;

static void set_weights(shape *s, int degree)
{
    const aledg_rule given = aledg_lobatto(s->mesh->order + 1), used = aledg_lobatto(degree + 1);
    for (int at = 0; at < 3; at++) {
        double value[ALEDG_MAX_POINTS], slope[ALEDG_MAX_POINTS], weight[ALEDG_MAX_POINTS];
        aledg_lagrange(&used, at / 2.0, value, slope);
        for (int j = 0; j < used.size; j++) {
            aledg_lagrange(&given, used.point[j], weight, NULL);
            for (int i = 0; i < given.size; i++) {
                s->value[at][i] += value[j] * weight[i];
                s->slope[at][i] += slope[j] * weight[i];
            }
        }
    }
}

static frame frame_at(const shape *s, edge e)
{
    const int d = s->mesh->dimension;
    aledg_point_basis basis = {d, s->mesh->order + 1, .value[2] = {1}};
    for (int axis = 0; axis < d; axis++) {
        int at = axis == e.face / 2 ? e.face % 2 * 2 : 1;
        if (axis == e.side / 2) at = e.side % 2 * 2;
        memcpy(basis.value[axis], s->value[at], sizeof s->value[at]);
        memcpy(basis.slope[axis], s->slope[at], sizeof s->slope[at]);
    }
    frame f;
    double jacobian[3][3], inverse[3][3];
    aledg_mesh_map_point(s->mesh, e.cell, &basis, f.point, jacobian);
    aledg_invert_jacobian(d, jacobian, inverse);
    const double *across = inverse[e.face / 2], *along = inverse[e.side / 2];
    const double square = aledg_scalar_product(across, across),
                 skew = aledg_scalar_product(along, across) / square;
    for (int i = 0; i < 3; i++) f.tangent[i] = along[i] - skew * across[i];
    const double length = sqrt(aledg_scalar_product(f.tangent, f.tangent));
    for (int i = 0; i < 3; i++) {
        f.normal[i] = (e.face % 2 ? 1 : -1) * across[i] / sqrt(square);
        f.tangent[i] *= (e.side % 2 ? 1 : -1) / length;
    }
    return f;
}

/* The angle from a frame's normal to another, positive towards its tangent. */
static double turn(const frame *from, frame to)
{
    return atan2(aledg_scalar_product(to.normal, from->tangent),
                 aledg_scalar_product(to.normal, from->normal));
}

/* The same edge as the next boundary face has it, found by going round it from cell to cell. */
static edge beyond(const aledg_mesh *mesh, edge e)
{
    for (const aledg_face *door; (door = aledg_mesh_face(mesh, e.cell, e.side))->neighbour >= 0;) {
        const int own = e.face / 2 - (e.face / 2 > e.side / 2);
        const int other = own ^ ((door->orientation & ALEDG_SWAP) != 0);
        const int entry = (uint8_t)door->neighbour_face, axis = other + (other >= entry / 2);
        const bool flips = door->orientation & (other ? ALEDG_FLIP_SECOND : ALEDG_FLIP_FIRST);
        e = (edge){door->neighbour, entry, 2 * axis + (e.face % 2 != flips)};
    }
    return (edge){e.cell, e.side, e.face};
}

static edge opposite(edge e)
{
    return (edge){e.cell, e.face, e.side ^ 1};
}

static int label_of(const shape *s, edge e)
{
    return s->labels[e.cell * 2 * s->mesh->dimension + e.face];
}

static bool is_same(edge a, edge b)
{
    return a.cell == b.cell && a.face == b.face && a.side == b.side;
}

/* The sharpest kink of the row of facets that starts at this edge, or 0 if none does. */
static double follow_row(const shape *s, edge start)
{
    const rule *limits = &single_faces;
    double total = 0, sharpest = 0, bending = 0;
    edge e = start;
    for (int kinks = 0; kinks < limits->least_kinks || fabs(total) < LEAST_TURN * degrees;) {
        const edge next = beyond(s->mesh, e);
        if ((kinks > 0 && is_same(e, start)) || label_of(s, next) < 0) return 0;
        const frame here = frame_at(s, e);
        const double kink = turn(&here, frame_at(s, next));
        const bool is_smooth = fabs(kink) < least_kink;
        if (is_smooth && kinks == 0) return 0;
        bending += fabs(turn(&here, frame_at(s, opposite(e)))); /* since the last kink */
        e = opposite(next);
        if (is_smooth) {
            limits = &long_sides;
            continue;
        }
        sharpest = fmax(sharpest, fabs(kink));
        if (kink * total < 0 || fabs(kink) < least_share * bending ||
            sharpest > limits->sharpest * degrees)
            return 0;
        kinks++;
        total += kink;
        bending = 0;
    }
    return sharpest;
}

void aledg_mesh_find_facets(const aledg_mesh *mesh, int degree, const int *labels,
                            aledg_facet *facets)
{
    shape s = {.mesh = mesh, .labels = labels};
    set_weights(&s, degree);
    const int faces = 2 * mesh->dimension;
    for (aledg_global i = 0; i < mesh->cells * faces; i++)
        for (int side = 0; labels[i] >= 0 && side < faces; side++) {
            const edge e = {i / faces, (int)(i % faces), side};
            aledg_facet *facet = &facets[labels[i]];
            if (facet->angle > 0 || side / 2 == e.face / 2) continue;
            facet->angle = follow_row(&s, e);
            if (facet->angle > 0) memcpy(facet->point, frame_at(&s, e).point, sizeof facet->point);
        }
}
