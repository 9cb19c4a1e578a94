/* The mesh at one time, with its spaces and its boundary faces: what every part of a model computes
 * on. Others only read it, but for the pool, the work vectors, the velocity, the viscosity and the
 * unknowns. Calls are collective and fail on all ranks alike, unless marked local. */
#ifndef ALEDG_GRID_GRID_H
#define ALEDG_GRID_GRID_H

#include "grid/cloud.h"
#include "grid/conditions.h"
#include "space/narrowed.h"
#include "state/profile.h"

typedef struct {
    aledg_pool pool; /* for all that lives as long as the grid */
    const aledg_problem *problem;
    MPI_Comm comm;
    aledg_profile *profile; /* may be NULL */
    aledg_domain domain;
    aledg_layout layout, float_layout;
    aledg_space space, pressure_space;
    size_t size, pressure_size; /* registers of a velocity and of a pressure */
    aledg_placement placement;
    aledg_conditions conditions;
    double inverse_square_width; /* of the thinnest cell at the start */
    double viscosity;            /* a typical value, which the flow keeps up where it varies */

    /* At the time of the step being tried */
    const aledg_doubles *position;
    aledg_doubles *velocity; /* u_G; NULL on a fixed mesh */
    aledg_geometry geometry, pressure_geometry;
    aledg_narrowed narrowed; /* the first of those, as far as the solves have asked for it */
    aledg_unknowns unknowns; /* extrapolated by their owners as the step begins */

    /* These keep nothing from one component's call to the next. A vector has room for a velocity
     * on an even number of batches, and so for two in single precision. */
    aledg_doubles *residual, *work[3];
    struct aledg_diffusion_solver *diffusion; /* NULL if nothing diffuses */
} aledg_grid;

/* Sets up the spaces, and takes little memory yet. Every rank passes the whole mesh, partitioned
 * for the communicator. The problem and the mesh must outlive the grid. Free it after a failure
 * too. */
int aledg_grid_open(aledg_grid *grid, const aledg_problem *problem, const aledg_mesh *mesh,
                    MPI_Comm comm, aledg_error *error);

/* Sets up the rest, and checks the problem's conditions against the mesh. */
int aledg_grid_build(aledg_grid *grid, bool moves, aledg_error *error);
void aledg_grid_free(aledg_grid *grid);

/* Local. A pool in the room of the residual and the work vectors, which the caller frees. Each use
 * lies between aledg_pool_spoil and the second call. Where the room is not really shared, these
 * leave NaN for whoever counts on what it held. */
aledg_pool aledg_grid_lend_work(const aledg_grid *grid);
void aledg_grid_take_back_work(const aledg_grid *grid);

/* The one place where the geometry changes. It fails where a cell is inverted. */
int aledg_grid_move(aledg_grid *grid, double time, const aledg_doubles *position,
                    aledg_error *error);

/* Local. Zeroed registers. The caller checks the pool. */
static inline aledg_doubles *aledg_grid_allocate(aledg_grid *grid, size_t size)
{
    return aledg_pool_get(&grid->pool, size, sizeof(aledg_doubles));
}

/* Local. */
static inline double aledg_mean_cell_width(const aledg_grid *grid)
{
    return pow(grid->geometry.total_volume / (double)grid->domain.mesh->cells,
               1.0 / grid->space.dimension);
}

/* Local. About the fastest rate at which a diffusivity makes anything on the grid decay. */
static inline double aledg_diffusion_rate(const aledg_grid *grid, double diffusivity)
{
    return 2 * grid->space.dimension * aledg_power(grid->space.size, 4) *
           grid->inverse_square_width * diffusivity;
}

/* Interpolates formulas at the Gauss-Lobatto nodes of the mesh at `position`. */
int aledg_grid_interpolate(const aledg_grid *grid, const aledg_space *space, int components,
                           const aledg_formula *const *formulas, double time,
                           const aledg_doubles *position, aledg_doubles *out, aledg_error *error);

#endif
