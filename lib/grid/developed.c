/* Conjugate gradients, preconditioned by the factors for a recent shape. */
#include "grid/developed.h"

#include "solver/band_order.h"

#include <string.h>

/* A wider band is cut down to its diagonal. */
enum { MOST_ENTRIES = 4000000 };

/* With more iterations than these, new factors pay. */
enum { FEW_ITERATIONS = 6 };

static const double tolerance = 1e-10;

static void limit_band(int size, int *first)
{
    int64_t entries = 0;
    for (int row = 0; row < size; row++) entries += row - first[row] + 1;
    for (int row = 0; entries > MOST_ENTRIES && row < size; row++) first[row] = row;
}

int aledg_developed_init(aledg_developed *developed, const aledg_inlet *inlet,
                         const aledg_inlet_basis *basis, aledg_pool *pool, aledg_error *error)
{
    const int size = inlet->unknowns, nodes = inlet->faces * inlet->nodes;
    *developed = (aledg_developed){inlet, basis, .row = aledg_pool_get(pool, nodes, sizeof(int))};
    int *row = aledg_pool_get(pool, size, sizeof *row),
        *first = aledg_pool_get(pool, size, sizeof *first);
    if (aledg_pool_check(pool, error)) return -1;
    aledg_band_order(&(aledg_pattern){size, inlet->faces, inlet->nodes, inlet->unknown}, row, first,
                     pool);
    for (int at = 0; at < nodes; at++)
        developed->row[at] = inlet->unknown[at] < 0 ? -1 : row[inlet->unknown[at]];
    limit_band(size, first);
    aledg_band_init(&developed->band, size, first, pool);
    double **const vectors[] = {&developed->solution, &developed->residual, &developed->direction,
                                &developed->product};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = aledg_pool_get(pool, size, sizeof(double));
    developed->correction = aledg_pool_get(pool, developed->band.registers, sizeof(aledg_floats));
    return aledg_pool_check(pool, error);
}

/* In place, the integrals of grad phi . grad v over one face. */
static void stiffen(const aledg_developed *self, const aledg_inlet_metric *metric, double *nodal)
{
    const int axes = self->inlet->axes, nodes = self->inlet->nodes;
    double slope[2][ALEDG_MOST_FACE_NODES], flux[ALEDG_MOST_FACE_NODES],
        part[ALEDG_MOST_FACE_NODES];
    for (int axis = 0; axis < axes; axis++)
        aledg_inlet_evaluate(self->basis, axis, nodal, slope[axis]);
    memset(nodal, 0, nodes * sizeof *nodal);
    for (int axis = 0; axis < axes; axis++) {
        for (int q = 0; q < nodes; q++)
            flux[q] = metric[q].along[axis] * slope[axis][q] +
                      (axes == 2 ? metric[q].mixed * slope[1 - axis][q] : 0);
        aledg_inlet_integrate(self->basis, axis, flux, part);
        for (int i = 0; i < nodes; i++) nodal[i] += part[i];
    }
}

/* A face's nodes begin at `first` in all arrays over the inlet. */
static void take_face(const aledg_developed *self, int first, const double *vector, double *nodal)
{
    const int *row = self->row + first;
    for (int i = 0; i < self->inlet->nodes; i++) nodal[i] = row[i] < 0 ? 0 : vector[row[i]];
}

static void add_face(const aledg_developed *self, int first, const double *nodal, double *vector)
{
    const int *row = self->row + first;
    for (int i = 0; i < self->inlet->nodes; i++)
        if (row[i] >= 0) vector[row[i]] += nodal[i];
}

static void multiply(const aledg_developed *self, const aledg_inlet_metric *metric,
                     const double *in)
{
    const int nodes = self->inlet->nodes;
    double nodal[ALEDG_MOST_FACE_NODES];
    memset(self->product, 0, self->band.size * sizeof(double));
    for (int first = 0; first < self->inlet->faces * nodes; first += nodes) {
        take_face(self, first, in, nodal);
        stiffen(self, metric + first, nodal);
        add_face(self, first, nodal, self->product);
    }
}

static void factor(const aledg_developed *self, const aledg_inlet_metric *metric)
{
    const aledg_band *band = &self->band;
    const int nodes = self->inlet->nodes;
    memset(band->entries, 0, band->count * sizeof(double));
    for (int at = 0; at < self->inlet->faces * nodes; at++) {
        const int row = self->row[at], first = at - at % nodes, *column = self->row + first;
        if (row < 0) continue;
        double nodal[ALEDG_MOST_FACE_NODES];
        for (int i = 0; i < nodes; i++) nodal[i] = first + i == at;
        stiffen(self, metric + first, nodal);
        for (int i = 0; i < nodes; i++)
            if (column[i] >= band->first[row] && column[i] <= row)
                band->entries[band->origin[row] + column[i]] += nodal[i];
    }
    aledg_band_factor(band, false);
}

static double dot(const aledg_developed *self, const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i < self->band.size; i++) sum += a[i] * b[i];
    return sum;
}

/* Sets the residual to the right-hand side, and returns its norm. */
static double load(const aledg_developed *self, const aledg_inlet_metric *metric)
{
    const int nodes = self->inlet->nodes;
    double area[ALEDG_MOST_FACE_NODES], nodal[ALEDG_MOST_FACE_NODES];
    memset(self->residual, 0, self->band.size * sizeof(double));
    for (int first = 0; first < self->inlet->faces * nodes; first += nodes) {
        for (int q = 0; q < nodes; q++) area[q] = metric[first + q].area;
        aledg_inlet_integrate(self->basis, ALEDG_NO_SLOPE, area, nodal);
        add_face(self, first, nodal, self->residual);
    }
    return sqrt(dot(self, self->residual, self->residual));
}

/* Turns the direction towards the preconditioned residual. `energy` is the product of those two
 * residuals, the last one on entry, and infinite at first. */
static void turn(const aledg_developed *self, double norm, double *energy)
{
    float *correction = (float *)self->correction;
    const double last = *energy;
    for (int i = 0; i < self->band.size; i++) correction[i] = (float)(self->residual[i] / norm);
    aledg_band_solve(&self->band, self->correction);
    *energy = 0;
    for (int i = 0; i < self->band.size; i++) *energy += norm * correction[i] * self->residual[i];
    for (int i = 0; i < self->band.size; i++)
        self->direction[i] = norm * correction[i] + *energy / last * self->direction[i];
}

/* Returns the number of iterations, or -1. */
static int iterate(const aledg_developed *self, const aledg_inlet_metric *metric)
{
    const double goal = tolerance * load(self, metric);
    double energy = INFINITY, step = 1;
    multiply(self, metric, self->solution);
    for (int iteration = 0; iteration < 100 + 10 * self->band.size; iteration++) {
        for (int i = 0; i < self->band.size; i++) self->residual[i] -= step * self->product[i];
        const double norm = sqrt(dot(self, self->residual, self->residual));
        if (!(norm > goal)) return norm <= goal ? iteration : -1;
        turn(self, norm, &energy);
        multiply(self, metric, self->direction);
        step = energy / dot(self, self->direction, self->product);
        for (int i = 0; i < self->band.size; i++) self->solution[i] += step * self->direction[i];
    }
    return -1;
}

bool aledg_developed_solve(aledg_developed *developed, const aledg_inlet_metric *metric,
                           double *profile)
{
    const int nodes = developed->inlet->nodes;
    if (!developed->has_factors) factor(developed, metric);
    const int iterations = iterate(developed, metric);
    developed->has_factors = iterations >= 0 && iterations <= FEW_ITERATIONS;
    if (iterations < 0) { /* so that the next try starts afresh */
        memset(developed->solution, 0, developed->band.size * sizeof(double));
        memset(developed->direction, 0, developed->band.size * sizeof(double));
        memset(developed->correction, 0, developed->band.registers * sizeof(aledg_floats));
    }
    for (int first = 0; first < developed->inlet->faces * nodes; first += nodes) {
        double nodal[ALEDG_MOST_FACE_NODES];
        take_face(developed, first, developed->solution, nodal);
        aledg_inlet_evaluate(developed->basis, ALEDG_NO_SLOPE, nodal, profile + first);
    }
    return iterations >= 0;
}
