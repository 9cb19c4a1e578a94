#include "post/spectrum.h"

#include "mesh/locate.h"
#include "post/sample.h"

#include <fftw3.h>
#include <math.h>

/* An even grid on one period. Point i of an axis lies at origin + (i + 1/2) period / size, which
 * keeps it off the faces of a regular mesh, where the velocity has two values. */
typedef struct {
    aledg_element element;
    double origin[3], period[3], longest;
    int size[3];
    size_t count;
    double *velocity; /* [axis][point], first direction fastest */
    float *distance;  /* [point], from the cell that gave the value */
    bool is_first_pass;
} grid;

/* The smallest box round a cell's nodes that is aligned with the cell's own axes. Most of the cell
 * lies in it and little else, so a first pass that tries only its points wastes few searches. */
typedef struct {
    double inverse[3][3]; /* of the Jacobian at the centre */
    aledg_bounds bounds;
} core;

/* A periodic face lies one period away from its partner, along one axis. */
static bool add_period(const aledg_mesh *mesh, aledg_global cell, int face, double small, grid *box)
{
    const aledg_face *pair = &mesh->faces[cell * 2 * mesh->dimension + face];
    if (pair->neighbour < 0) return false;
    double here[3], there[3];
    aledg_mesh_face_centre(mesh, cell, face, here);
    aledg_mesh_face_centre(mesh, pair->neighbour, pair->neighbour_face, there);
    int shifted = 0;
    for (int axis = 0; axis < mesh->dimension; axis++) {
        const double shift = fabs(here[axis] - there[axis]);
        if (shift <= small) continue;
        if (box->period[axis] > 0 && fabs(box->period[axis] - shift) > small) return false;
        box->period[axis] = shift;
        box->origin[axis] = fmin(here[axis], there[axis]);
        shifted++;
    }
    return shifted <= 1;
}

static bool find_periods(const aledg_mesh *mesh, grid *box)
{
    const aledg_bounds first = aledg_cell_bounds(mesh->dimension, mesh->order + 1, mesh->nodes);
    const double small = 1e-5 * (first.upper[0] - first.lower[0] + first.upper[1] - first.lower[1]);
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        for (int face = 0; face < 2 * mesh->dimension; face++)
            if (!add_period(mesh, cell, face, small, box)) return false;
    for (int axis = 0; axis < mesh->dimension; axis++) {
        if (!(box->period[axis] > 0)) return false;
        box->longest = fmax(box->longest, box->period[axis]);
    }
    return true;
}

static int lay_out(const aledg_run_file *run, int points, grid *box, aledg_error *error)
{
    aledg_mesh *mesh = aledg_run_read_mesh(run, error);
    if (!mesh) return -1;
    const bool is_box = find_periods(mesh, box);
    aledg_mesh_free(mesh);
    if (!is_box)
        return aledg_fail(error, "%s: a spectrum needs a box that is periodic along every axis",
                          run->name);
    double volume = 1, count = 1;
    for (int axis = 0; axis < run->dimension; axis++) volume *= box->period[axis];
    const double node_spacing = pow(volume / (double)run->cells / run->nodes, 1.0 / run->dimension);
    const double spacing = points > 0 ? box->longest / points : node_spacing;
    for (int axis = 0; axis < 3; axis++) {
        const double size = axis < run->dimension ? fmax(2, round(box->period[axis] / spacing)) : 1;
        count *= size;
        if (!(count < 2e9))
            return aledg_fail(error,
                              "%s: the spectrum's grid would have over 2e9 points; "
                              "ask for fewer",
                              run->name);
        box->size[axis] = (int)size;
    }
    box->count = (size_t)count;
    return 0;
}

static void skew(const core *cell_core, const double point[3], double skewed[3])
{
    for (int i = 0; i < 3; i++) {
        const double *row = cell_core->inverse[i];
        skewed[i] = row[0] * point[0] + row[1] * point[1] + row[2] * point[2];
    }
}

static core find_core(const aledg_element *element, const double *nodes)
{
    const int dimension = element->dimension, count = aledg_power(element->nodes.size, dimension);
    core result = {.bounds = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}}};
    double jacobian[3][3] = {{0}};
    aledg_point_basis basis;
    aledg_point_basis_set(&basis, dimension, &element->nodes, (double[]){0.5, 0.5, 0.5});
    for (int i = 0; i < dimension; i++) aledg_point_value(&basis, nodes + i * count, jacobian[i]);
    aledg_invert_jacobian(dimension, jacobian, result.inverse);
    for (int node = 0; node < count; node++) {
        double point[3] = {nodes[node], nodes[count + node],
                           dimension == 3 ? nodes[2 * count + node] : 0};
        double skewed[3];
        skew(&result, point, skewed);
        for (int i = 0; i < 3; i++) {
            result.bounds.lower[i] = fmin(result.bounds.lower[i], skewed[i]);
            result.bounds.upper[i] = fmax(result.bounds.upper[i], skewed[i]);
        }
    }
    return result;
}

/* The index may lie in another period, since the moved mesh leaves the box. */
static void sample_point(grid *box, const aledg_cell_fields *cell, const core *cell_core,
                         const int64_t index[3])
{
    const int dimension = box->element.dimension;
    double point[3], skewed[3], xi[3];
    size_t slot = 0;
    for (int axis = 2; axis >= 0; axis--) {
        const int size = box->size[axis];
        point[axis] = box->origin[axis] + ((double)index[axis] + 0.5) * box->period[axis] / size;
        slot = slot * size + (size_t)((index[axis] % size + size) % size);
    }
    if (box->distance[slot] == 0) return;
    skew(cell_core, point, skewed);
    if (aledg_bounds_hold(&cell_core->bounds, dimension, skewed) != box->is_first_pass) return;
    const double distance = aledg_locate(dimension, &box->element.nodes, cell->position, point, xi);
    if (distance >= box->distance[slot]) return;
    const aledg_sample sample = aledg_sample_at(&box->element, cell, xi);
    for (int i = 0; i < dimension; i++) box->velocity[i * box->count + slot] = sample.velocity[i];
    box->distance[slot] = (float)distance;
}

static int sample_cell(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    grid *box = context;
    const int dimension = box->element.dimension;
    const aledg_bounds bounds =
        aledg_cell_bounds(dimension, box->element.nodes.size, cell->position);
    int64_t first[3] = {0}, last[3] = {0}, index[3];
    for (int axis = 0; axis < dimension; axis++) {
        const double density = box->size[axis] / box->period[axis];
        const double lower = (bounds.lower[axis] - box->origin[axis]) * density - 0.5;
        const double upper = (bounds.upper[axis] - box->origin[axis]) * density - 0.5;
        if (!(fabs(lower) < 1e15 && upper - lower < 8.0 * box->size[axis]))
            return aledg_fail(error, "a moved cell is far larger than the periodic box");
        first[axis] = (int64_t)ceil(lower);
        last[axis] = (int64_t)floor(upper);
    }
    const core cell_core = find_core(&box->element, cell->position);
    for (index[2] = first[2]; index[2] <= last[2]; index[2]++)
        for (index[1] = first[1]; index[1] <= last[1]; index[1]++)
            for (index[0] = first[0]; index[0] <= last[0]; index[0]++)
                sample_point(box, cell, &cell_core, index);
    return 0;
}

static int sample_frame(const aledg_run_file *run, int64_t frame, grid *box, aledg_error *error)
{
    for (size_t slot = 0; slot < box->count; slot++) box->distance[slot] = INFINITY;
    for (int pass = 0; pass < 2; pass++) {
        box->is_first_pass = pass == 0;
        if (aledg_visit_frame(run, frame, sample_cell, box, error)) return -1;
    }
    for (size_t slot = 0; slot < box->count; slot++)
        if (isinf(box->distance[slot]))
            return aledg_fail(error, "%s: the mesh at t = %g does not fill the periodic box",
                              run->name, run->frame_time[frame]);
    return 0;
}

static int shell_of(const grid *box, const int mode[3])
{
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
        const int n = 2 * mode[axis] <= box->size[axis] ? mode[axis] : box->size[axis] - mode[axis];
        if (n > 0) square += pow(n * box->longest / box->period[axis], 2);
    }
    return (int)lround(sqrt(square));
}

/* A real transform keeps half of the first axis; the other modes are the conjugates of these. */
static void add_modes(const grid *box, fftw_complex *modes, aledg_spectrum *spectrum)
{
    const double scale = 0.5 / ((double)box->count * (double)box->count * spectrum->spacing);
    int mode[3];
    for (mode[2] = 0; mode[2] < box->size[2]; mode[2]++)
        for (mode[1] = 0; mode[1] < box->size[1]; mode[1]++)
            for (mode[0] = 0; 2 * mode[0] <= box->size[0]; mode[0]++, modes++) {
                const int copies = mode[0] == 0 || 2 * mode[0] == box->size[0] ? 1 : 2;
                const double square = (*modes)[0] * (*modes)[0] + (*modes)[1] * (*modes)[1];
                spectrum->density[shell_of(box, mode)] += copies * scale * square;
            }
}

static int transform(const grid *box, fftw_complex *modes, aledg_spectrum *spectrum,
                     aledg_error *error)
{
    for (int axis = 0; axis < box->element.dimension; axis++) {
        fftw_plan plan =
            fftw_plan_dft_r2c_3d(box->size[2], box->size[1], box->size[0],
                                 box->velocity + axis * box->count, modes, FFTW_ESTIMATE);
        if (!plan) return aledg_fail(error, "FFTW cannot plan the transform");
        fftw_execute(plan);
        fftw_destroy_plan(plan);
        add_modes(box, modes, spectrum);
    }
    return 0;
}

int aledg_measure_spectrum(const aledg_run_file *run, int64_t frame, int points, aledg_pool *pool,
                           aledg_spectrum *spectrum, aledg_error *error)
{
    grid box = {.element = aledg_element_of(run->dimension, run->header.degree)};
    if (lay_out(run, points, &box, error)) return -1;
    const int highest[3] = {box.size[0] / 2, box.size[1] / 2, box.size[2] / 2};
    spectrum->shells = shell_of(&box, highest) + 1;
    spectrum->spacing = 2 * ALEDG_PI / box.longest;
    spectrum->density = aledg_pool_get(pool, spectrum->shells, sizeof(double));

    aledg_pool scratch = {0};
    box.velocity = aledg_pool_get(&scratch, run->dimension * box.count, sizeof *box.velocity);
    box.distance = aledg_pool_get(&scratch, box.count, sizeof *box.distance);
    fftw_complex *modes =
        aledg_pool_get(&scratch, box.count / box.size[0] * (highest[0] + 1), sizeof *modes);
    const bool failed = aledg_pool_check(pool, error) || aledg_pool_check(&scratch, error) ||
                        sample_frame(run, frame, &box, error) ||
                        transform(&box, modes, spectrum, error);
    aledg_pool_free(&scratch);
    return failed ? -1 : 0;
}
