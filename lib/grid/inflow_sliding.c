#include "grid/inflow_sliding.h"

#include "base/dense.h"
#include "grid/inflow_face.h"
#include "space/field.h"

#include <string.h>

/* 1, and the unmoved position from a point of the inlet, in units of a face's size. */
enum { TERMS = 4 };

/* The equations of the least squares, and then in `factors` their solution. */
typedef struct {
    double matrix[TERMS][TERMS], factors[3][TERMS];
} fit;

typedef struct {
    double terms[ALEDG_MOST_FACE_NODES][TERMS];
    aledg_face_vectors velocity;
} face_nodes;

static void read_face(const aledg_inflow *inflow, const aledg_boundary_face *face,
                      const aledg_doubles *grid_velocity, face_nodes *out)
{
    const aledg_grid *grid = inflow->grid;
    const aledg_global cell = inflow->inlet.list[0] / grid->layout.faces;
    const int side = (int)(inflow->inlet.list[0] % grid->layout.faces);
    double centre[3], corner[3], origin[3] = {0};
    aledg_mesh_face_centre(grid->domain.mesh, cell, side, centre);
    aledg_mesh_face_node(grid->domain.mesh, cell, side, 0, corner);
    const double size = aledg_distance(centre, corner);
    aledg_face_vectors unmoved;
    aledg_face_vectors_get(&grid->space, grid->placement.unmoved, face, inflow->exported, &unmoved);
    aledg_face_vectors_get(&grid->space, grid_velocity, face, inflow->exported, &out->velocity);
    aledg_get_cell(grid->placement.origin, grid->space.dimension, face->cell, origin);
    for (int q = 0; q < inflow->inlet.nodes; q++) {
        out->terms[q][0] = 1;
        for (int i = 0; i < 3; i++)
            out->terms[q][1 + i] = (origin[i] - centre[i] + unmoved.at[i][q]) / size;
    }
}

/* The other nodes decide only what the rim leaves open. */
static void add_to_fit(const aledg_inlet *inlet, int index, const face_nodes *nodes, fit *sums)
{
    for (int q = 0; q < inlet->nodes; q++)
        for (int a = 0; a < TERMS; a++) {
            const double weight = inlet->is_on_rim[index * inlet->nodes + q] ? 1 : 1e-7,
                         term = weight * nodes->terms[q][a];
            for (int b = 0; b < TERMS; b++) sums->matrix[a][b] += term * nodes->terms[q][b];
            for (int i = 0; i < 3; i++) sums->factors[i][a] += term * nodes->velocity.at[i][q];
        }
}

/* A flat inlet says nothing of the slope across it, which the small diagonal sets to 0. */
static void solve(fit *sums)
{
    double trace = 0;
    for (int a = 1; a < TERMS; a++) trace += sums->matrix[a][a];
    for (int a = 1; a < TERMS; a++) sums->matrix[a][a] += 1e-13 * trace;
    for (int i = 0; i < 3; i++) {
        double matrix[TERMS * TERMS];
        memcpy(matrix, sums->matrix, sizeof matrix);
        (void)aledg_solve_dense(TERMS, matrix, sums->factors[i]);
    }
}

static fit fit_rim(const aledg_inflow *inflow, const aledg_doubles *grid_velocity)
{
    fit sums = {0};
    for (const aledg_inflow_face *own = inflow->list; own < inflow->list + inflow->faces; own++) {
        face_nodes nodes;
        read_face(inflow, own->face, grid_velocity, &nodes);
        add_to_fit(&inflow->inlet, own->index, &nodes, &sums);
    }
    MPI_Allreduce(MPI_IN_PLACE, &sums, sizeof sums / sizeof(double), MPI_DOUBLE, MPI_SUM,
                  inflow->grid->comm);
    solve(&sums);
    return sums;
}

static void remove_from_face(const aledg_inflow *inflow, int f, const fit *own, face_nodes *nodes)
{
    const int points = inflow->inlet.nodes;
    aledg_face_vectors excess;
    for (int i = 0; i < 3; i++) {
        for (int q = 0; q < points; q++)
            for (int a = 0; a < TERMS; a++)
                nodes->velocity.at[i][q] -= own->factors[i][a] * nodes->terms[q][a];
        aledg_inlet_evaluate(&inflow->basis, ALEDG_NO_SLOPE, nodes->velocity.at[i], excess.at[i]);
    }
    for (int q = 0, at = f * points; q < points; q++, at++) {
        const double vector[3] = {excess.at[0][q], excess.at[1][q], excess.at[2][q]};
        const double across = aledg_scalar_product(vector, inflow->normal[at]);
        for (int i = 0; i < 3; i++)
            inflow->velocity[i][at] -= vector[i] - across * inflow->normal[at][i];
    }
}

void aledg_inflow_remove_sliding(const aledg_inflow *inflow, const aledg_doubles *grid_velocity)
{
    const bool moves_all = inflow->grid->problem->has_motion;
    if (!moves_all && !inflow->condition->slides) return;
    const fit own = moves_all ? fit_rim(inflow, grid_velocity) : (fit){0};
    for (int f = 0; f < inflow->faces; f++) {
        face_nodes nodes;
        read_face(inflow, inflow->list[f].face, grid_velocity, &nodes);
        remove_from_face(inflow, f, &own, &nodes);
    }
}
