#include "mesh/quality.h"

#include <inttypes.h>
#include <string.h>

/* The Jacobian of one cell or face at a time, at the points of a tensor-product rule. */
typedef struct {
    const aledg_mesh *mesh;
    int directions, points;
    aledg_rule rule;
    double *value, *slope; /* from nodes to points, along one direction */
    double *jacobian;      /* [direction][axis][point] */
    double *nodes, *work;
    aledg_pool pool;
} survey;

static int start_survey(survey *s, const aledg_mesh *mesh, int directions, aledg_rule rule,
                        aledg_error *error)
{
    const aledg_rule nodes = aledg_lobatto(mesh->order + 1);
    *s = (survey){mesh, directions, aledg_power(rule.size, directions), rule, .pool = {0}};
    s->value = aledg_pool_get(&s->pool, rule.size * nodes.size, sizeof(double));
    s->slope = aledg_pool_get(&s->pool, rule.size * nodes.size, sizeof(double));
    s->jacobian = aledg_pool_get(&s->pool, 9 * s->points, sizeof(double));
    s->nodes = aledg_pool_get(&s->pool, aledg_mesh_cell_size(mesh), sizeof(double));
    s->work = aledg_pool_get(&s->pool, 2 * s->points, sizeof(double));
    if (aledg_pool_check(&s->pool, error)) {
        aledg_pool_free(&s->pool);
        return -1;
    }
    aledg_lagrange_matrices(&nodes, &s->rule, s->value, s->slope);
    return 0;
}

/* Looks at the whole cell, or at one face. Offsets from a corner keep the digits of a small cell.
 */
static void survey_cell(const survey *s, aledg_global cell, int face)
{
    const int size = s->mesh->order + 1, count = aledg_power(size, s->directions);
    for (int axis = 0; axis < s->mesh->dimension; axis++) {
        const double *x =
            aledg_mesh_cell_nodes(s->mesh, cell) + axis * aledg_mesh_cell_size(s->mesh);
        for (int i = 0; i < count; i++)
            s->nodes[i] = x[face < 0 ? i : aledg_face_node(face, size, i % size, i / size)] - x[0];
        for (int direction = 0; direction < s->directions; direction++) {
            const double *matrix[3] = {s->value, s->value, s->value};
            matrix[direction] = s->slope;
            aledg_tensor_product(s->directions, s->rule.size, size, matrix, s->nodes,
                                 s->jacobian + (3 * direction + axis) * s->points, s->work);
        }
    }
}

/* The columns of J at a point, with the unit vector along z for the one that 2D lacks. */
static void columns_at(const survey *s, int point, double column[3][3])
{
    for (int i = 0; i < 9; i++) column[i / 3][i % 3] = s->jacobian[i * s->points + point];
    if (s->mesh->dimension == 2) column[s->directions][2] = 1;
}

static double length(const double v[3])
{
    return sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

/* Sets n = a x b, and returns n . c. */
static double triple(const double a[3], const double b[3], const double c[3], double n[3])
{
    for (int i = 0; i < 3; i++)
        n[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
    return n[0] * c[0] + n[1] * c[1] + n[2] * c[2];
}

/* The signed volume of a cell, or the area of a face. */
static double integrate(const survey *s, aledg_global cell, int face)
{
    survey_cell(s, cell, face);
    double sum = 0;
    for (int point = 0; point < s->points; point++) {
        double column[3][3], normal[3], weight = 1;
        columns_at(s, point, column);
        for (int i = 0, rest = point; i < s->directions; i++, rest /= s->rule.size)
            weight *= s->rule.weight[rest % s->rule.size];
        const double determinant = triple(column[0], column[1], column[2], normal);
        sum += weight * (face < 0 ? determinant : length(normal));
    }
    return sum;
}

/* Exact for det J, whose degree is d order - 1. */
static int start_volumes(survey *s, const aledg_mesh *mesh, aledg_error *error)
{
    const aledg_rule rule = aledg_gauss((mesh->dimension * mesh->order + 2) / 2);
    return start_survey(s, mesh, mesh->dimension, rule, error);
}

static int start_extremes(survey *s, const aledg_mesh *mesh, aledg_error *error)
{
    return start_survey(s, mesh, mesh->dimension, aledg_lobatto(2 * mesh->order + 1), error);
}

/* Returns det J, or 0 where that is round-off. */
static double rate_point(const survey *s, int point, aledg_quality *quality)
{
    double column[3][3], normal[3], shortest = HUGE_VAL, longest = 0, product = 1, determinant = 0;
    columns_at(s, point, column);
    for (int i = 0; i < 3 && i < s->directions; i++) {
        determinant = triple(column[(i + 1) % 3], column[(i + 2) % 3], column[i], normal);
        quality->min_size = fmin(quality->min_size, determinant / length(normal));
        shortest = fmin(shortest, length(column[i]));
        longest = fmax(longest, length(column[i]));
        product *= length(column[i]);
    }
    quality->max_aspect_ratio = fmax(quality->max_aspect_ratio, longest / shortest);
    quality->min_scaled_jacobian =
        fmin(quality->min_scaled_jacobian, product > 0 ? determinant / product : 0);
    return fabs(determinant) > 1e-12 * product ? determinant : 0;
}

/* Returns the cell's Jacobian ratio. */
static double rate_cell(const survey *s, aledg_global cell, aledg_quality *quality)
{
    double least = HUGE_VAL, greatest = 0;
    survey_cell(s, cell, -1);
    for (int point = 0; point < s->points; point++) {
        const double determinant = rate_point(s, point, quality);
        least = fmin(least, determinant);
        greatest = fmax(greatest, fabs(determinant));
    }
    const double ratio = greatest > 0 ? least / greatest : 0;
    if (ratio < quality->min_jacobian_ratio) {
        quality->min_jacobian_ratio = ratio;
        quality->worst_cell = cell;
    }
    return ratio;
}

/* Also counts the cells whose det J is not positive by more than round-off. */
static int rate_cells(const aledg_mesh *mesh, aledg_quality *quality, aledg_global *tangled,
                      aledg_error *error)
{
    survey s;
    if (start_extremes(&s, mesh, error)) return -1;
    *quality = (aledg_quality){
        .min_size = HUGE_VAL, .min_jacobian_ratio = HUGE_VAL, .min_scaled_jacobian = HUGE_VAL};
    *tangled = 0;
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        *tangled += !(rate_cell(&s, cell, quality) > ALEDG_TANGLED);
    aledg_pool_free(&s.pool);
    return 0;
}

bool aledg_mesh_is_periodic(const aledg_mesh *mesh, aledg_global cell, int face)
{
    const aledg_face *pair = aledg_mesh_face(mesh, cell, face);
    if (pair->neighbour < 0) return false;
    double own[3], other[3], centre[3];
    aledg_mesh_face_centre(mesh, cell, face, own);
    aledg_mesh_face_centre(mesh, pair->neighbour, pair->neighbour_face, other);
    aledg_mesh_cell_centre(mesh, cell, centre);
    return aledg_distance(own, other) > 0.1 * aledg_distance(own, centre);
}

static int measure_faces(const aledg_mesh *mesh, aledg_quality *quality,
                         aledg_boundary_size *boundaries, aledg_error *error)
{
    survey s;
    if (start_survey(&s, mesh, mesh->dimension - 1, aledg_gauss(mesh->order + 6), error)) return -1;
    if (boundaries) memset(boundaries, 0, mesh->boundaries * sizeof *boundaries);
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        for (int face = 0; face < 2 * mesh->dimension; face++) {
            const int boundary = aledg_mesh_face(mesh, cell, face)->boundary;
            quality->periodic_pairs += aledg_mesh_is_periodic(mesh, cell, face);
            if (boundary < 0 || !boundaries) continue;
            boundaries[boundary].faces++;
            boundaries[boundary].area += integrate(&s, cell, face);
        }
    quality->periodic_pairs /= 2;
    aledg_pool_free(&s.pool);
    return 0;
}

void aledg_mesh_bounds(const aledg_mesh *mesh, double lower[3], double upper[3])
{
    const int size = aledg_mesh_cell_size(mesh);
    aledg_mesh_node(mesh, 0, 0, lower);
    aledg_mesh_node(mesh, 0, 0, upper);
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        for (int i = 0; i < mesh->dimension * size; i++) {
            lower[i / size] = fmin(lower[i / size], aledg_mesh_cell_nodes(mesh, cell)[i]);
            upper[i / size] = fmax(upper[i / size], aledg_mesh_cell_nodes(mesh, cell)[i]);
        }
}

int aledg_mesh_measure(const aledg_mesh *mesh, aledg_quality *quality,
                       aledg_boundary_size *boundaries, aledg_error *error)
{
    survey s;
    aledg_global tangled = 0;
    if (rate_cells(mesh, quality, &tangled, error) || start_volumes(&s, mesh, error)) return -1;
    long double volume = 0;
    for (aledg_global cell = 0; cell < mesh->cells; cell++) volume += integrate(&s, cell, -1);
    aledg_pool_free(&s.pool);
    quality->volume = (double)volume;
    aledg_mesh_bounds(mesh, quality->lower, quality->upper);
    return measure_faces(mesh, quality, boundaries, error);
}

int aledg_mesh_measure_regions(const aledg_mesh *mesh, aledg_region_size *regions,
                               aledg_error *error)
{
    survey s;
    if (start_volumes(&s, mesh, error)) return -1;
    memset(regions, 0, mesh->regions * sizeof *regions);
    for (aledg_global cell = 0; mesh->regions && cell < mesh->cells; cell++) {
        regions[mesh->region[cell]].cells++;
        regions[mesh->region[cell]].volume += integrate(&s, cell, -1);
    }
    aledg_pool_free(&s.pool);
    return 0;
}

int aledg_mesh_handedness(const aledg_mesh *mesh, bool *left_handed, aledg_error *error)
{
    survey s;
    if (start_volumes(&s, mesh, error)) return -1;
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        left_handed[cell] = integrate(&s, cell, -1) < 0;
    aledg_pool_free(&s.pool);
    return 0;
}

int aledg_mesh_check_cells(const aledg_mesh *mesh, aledg_error *error)
{
    aledg_quality quality;
    aledg_global tangled = 0;
    if (rate_cells(mesh, &quality, &tangled, error)) return -1;
    if (tangled == 0) return 0;
    double centre[3];
    aledg_mesh_cell_centre(mesh, quality.worst_cell, centre);
    return aledg_fail(error, "%" PRId64 " %s tangled (inverted or flat in places), the worst at %s",
                      tangled, tangled == 1 ? "cell is" : "cells are",
                      aledg_mesh_place(mesh->dimension, centre).text);
}

/* Lowers each rating to what so many points per direction show. */
static int lower_ratings(const aledg_mesh *mesh, int points, aledg_rating *ratings, size_t count,
                         aledg_error *error)
{
    survey s;
    if (start_survey(&s, mesh, mesh->dimension, aledg_lobatto(points), error)) return -1;
    for (size_t i = 0; i < count; i++) {
        aledg_quality quality = {.min_scaled_jacobian = ratings[i].value};
        const double ratio = rate_cell(&s, ratings[i].cell, &quality);
        ratings[i].value = fmin(ratio, quality.min_scaled_jacobian);
    }
    aledg_pool_free(&s.pool);
    return 0;
}

int aledg_mesh_rate(const aledg_mesh *mesh, aledg_rating *ratings, size_t count, aledg_error *error)
{
    for (size_t i = 0; i < count; i++) ratings[i].value = 1;
    return lower_ratings(mesh, 2 * mesh->order + 1, ratings, count, error);
}

int aledg_mesh_rate_closely(const aledg_mesh *mesh, aledg_rating *ratings, size_t count,
                            aledg_error *error)
{
    const int points = 4 * mesh->order + 2;
    if (aledg_mesh_rate(mesh, ratings, count, error)) return -1;
    return lower_ratings(mesh, points < ALEDG_MAX_POINTS ? points : ALEDG_MAX_POINTS, ratings,
                         count, error);
}

int aledg_mesh_balance(const aledg_mesh *mesh, aledg_balance *balance, aledg_error *error)
{
    if (mesh->parts == 0) return aledg_fail(error, "the mesh has no partition");
    aledg_pool pool = {0};
    aledg_global *sizes = aledg_pool_get(&pool, mesh->parts, sizeof *sizes);
    if (aledg_pool_check(&pool, error)) return -1;
    *balance = (aledg_balance){.smallest = mesh->cells};
    for (aledg_global cell = 0; cell < mesh->cells; cell++) {
        sizes[mesh->part[cell]]++;
        for (int face = 0; face < 2 * mesh->dimension; face++) {
            const aledg_global other = aledg_mesh_face(mesh, cell, face)->neighbour;
            balance->cut += other > cell && mesh->part[other] != mesh->part[cell];
        }
    }
    for (int part = 0; part < mesh->parts; part++) {
        if (sizes[part] < balance->smallest) balance->smallest = sizes[part];
        if (sizes[part] > balance->largest) balance->largest = sizes[part];
    }
    aledg_pool_free(&pool);
    return 0;
}
