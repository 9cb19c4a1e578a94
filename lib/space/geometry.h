/* What the operators need to know of the mesh at one time, at the Gauss points of a space.
 *
 * Positions are a field of the velocity space, relative to a fixed origin per cell, which keeps
 * the digits of small cells far from 0. Quadrature weights w are included throughout. */
#ifndef ALEDG_SPACE_GEOMETRY_H
#define ALEDG_SPACE_GEOMETRY_H

#include "space/polar.h"
#include "space/resample.h"

/* Coefficients of the interior-penalty Laplacian, in the precision of their space. */
typedef struct {
    void *mass;   /* [batch][point]: w det J */
    void *metric; /* [batch][point][d (d + 1) / 2]: w det J grad xi_i . grad xi_j, by rows i <= j */
    void *face;   /* [batch][face][point][d + 1]: dA n . grad xi_j in the face's axes, then dA */
    void *penalty; /* [batch][face]: tau */
} aledg_diffusion;

/* The paper's tau knows only a cell's area and volume, and leaves the Laplacian indefinite where a
 * corner is much thinner than the rest. ALEDG_GUARDED raises it there. */
enum { ALEDG_TRANSPORT = 1, ALEDG_DIFFUSION = 2, ALEDG_GUARDED = 4 };

typedef struct {
    const aledg_space *space;
    aledg_resampler to; /* from the space of the positions */
    aledg_exchange cells;
    aledg_doubles *mass, *inverse_mass; /* [batch][point] */
    aledg_doubles *volume;              /* [batch] */
    aledg_doubles *least;               /* [batch]: the least det J in the cell and on its faces */
    double total_volume;
    int64_t revision; /* counts the refreshes */

    /* Unless NULL, a refresh calls this for each batch in turn, while that is in cache. Only the
     * penalties and the total volume are still the old ones. */
    void (*observe)(void *observer, int batch);
    void *observer;

    /* With ALEDG_TRANSPORT */
    aledg_doubles *cofactor; /* [batch][point][j][i]: w det J dxi_j / dx_i */
    aledg_doubles *normal;   /* [batch][face][point][d + 1]: dA n, then 1 / dA */
    aledg_doubles *
        boundary_inverse; /* [boundary batch][face][point][i][j]: dxi_j / dx_i in the face's axes */
    aledg_polar polar;

    /* With ALEDG_DIFFUSION */
    aledg_diffusion diffusion;
    bool is_guarded;
    aledg_doubles *boundary;     /* [batch][face]: 1 on the boundary, else 0 */
    aledg_doubles *cell_penalty; /* [batch] */

    aledg_doubles *jacobian; /* scratch */
} aledg_geometry;

/* The caller checks the pool. */
void aledg_geometry_init(aledg_geometry *geometry, const aledg_space *space,
                         const aledg_space *position_space, unsigned parts, aledg_pool *pool);

/* Collective. Returns whether the Jacobian is positive everywhere. */
bool aledg_geometry_refresh(aledg_geometry *geometry, const aledg_doubles *position);

static inline int aledg_metric_entries(int dimension)
{
    return dimension * (dimension + 1) / 2;
}

static inline int aledg_metric_index(int dimension, int i, int j)
{
    const int row = i < j ? i : j, column = i < j ? j : i;
    return row * dimension - row * (row + 1) / 2 + column;
}

/* The physical gradient[component][axis][point] of one batch's components, in the cells. */
void aledg_physical_gradient(const aledg_geometry *geometry, int batch, int components,
                             const aledg_doubles *in, aledg_doubles *gradient);

/* The same, and the values, on all faces of a batch on the boundary. */
void aledg_physical_trace(const aledg_geometry *geometry, int batch, int components,
                          const aledg_doubles *in, aledg_doubles *value, aledg_doubles *gradient);

/* The physical gradient[axis][face][point] of values on the faces of a batch on the boundary,
 * continued as constant along the cell's axis across each face. Its tangential part is the surface
 * gradient.
 */
void aledg_tangential_gradient(const aledg_geometry *geometry, int batch,
                               const aledg_doubles *values, aledg_doubles *gradient);

#endif
