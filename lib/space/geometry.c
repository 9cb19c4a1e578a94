#include "space/geometry.h"

#include "space/jacobian.h"

static void mark_boundary(const aledg_layout *layout, aledg_doubles *boundary)
{
    for (aledg_local cell = 0; cell < layout->domain->cells; cell++)
        for (int face = 0; face < layout->faces; face++)
            boundary[cell / ALEDG_LANES * layout->faces + face][cell % ALEDG_LANES] =
                aledg_domain_face(layout->domain, cell, face)->neighbour < 0;
}

void aledg_geometry_init(aledg_geometry *geometry, const aledg_space *space,
                         const aledg_space *position_space, unsigned parts, aledg_pool *pool)
{
    const aledg_layout *layout = space->layout;
    const int d = space->dimension, points = space->points, surface = space->surface_points;
    *geometry = (aledg_geometry){.space = space, .is_guarded = parts & ALEDG_GUARDED};
    aledg_resampler_init(&geometry->to, position_space, &space->rule, pool);
    aledg_exchange_init(&geometry->cells, layout, 1, 1, pool);
    geometry->mass = aledg_layout_allocate(layout, points, pool);
    geometry->inverse_mass = aledg_layout_allocate(layout, points, pool);
    geometry->volume = aledg_layout_allocate(layout, 1, pool);
    geometry->least = aledg_layout_allocate(layout, 1, pool);
    geometry->jacobian =
        aledg_pool_get(pool, (d * d + 1) * (points + surface), sizeof(aledg_doubles));
    if (parts & ALEDG_TRANSPORT) {
        geometry->cofactor = aledg_layout_allocate(layout, d * d * points, pool);
        geometry->normal = aledg_layout_allocate(layout, (d + 1) * surface, pool);
        geometry->boundary_inverse =
            aledg_pool_get(pool, layout->boundary_batches, d * d * surface * sizeof(aledg_doubles));
        aledg_polar_init(&geometry->polar, layout, &space->rule, ALEDG_ANY_ON_AXIS, pool);
    }
    if (parts & ALEDG_DIFFUSION) {
        geometry->diffusion = (aledg_diffusion){
            .mass = geometry->mass,
            .metric = aledg_layout_allocate(layout, aledg_metric_entries(d) * points, pool),
            .face = aledg_layout_allocate(layout, (d + 1) * surface, pool),
            .penalty = aledg_layout_allocate(layout, layout->faces, pool)};
        geometry->cell_penalty = aledg_layout_allocate(layout, 1, pool);
        geometry->boundary = aledg_layout_allocate(layout, layout->faces, pool);
        if (geometry->boundary) mark_boundary(layout, geometry->boundary);
    }
}

ALEDG_KERNEL void store_metric(int d, const aledg_mapping *map, aledg_doubles scale,
                               aledg_doubles *metric)
{
    ALEDG_FOR_AXES (i, d)
        ALEDG_FOR_AXES (j, d)
            if (i <= j) *metric++ = scale * aledg_inner(d, map->cofactor[i], map->cofactor[j]);
}

ALEDG_KERNEL void measure_cells(int d, const aledg_geometry *geometry, int batch)
{
    const int points = geometry->space->points;
    const size_t first = (size_t)batch * points;
    aledg_doubles *metric = geometry->diffusion.metric;
    aledg_doubles volume = {0}, least = aledg_splat(INFINITY);
    for (int q = 0; q < points; q++) {
        aledg_mapping map;
        aledg_invert(d, geometry->jacobian + q, points, &map);
        const double weight = geometry->to.weight[q];
        const aledg_doubles mass = weight * map.determinant, inverse = 1 / mass;
        volume += mass;
        least = aledg_smaller(least, map.determinant);
        geometry->mass[first + q] = mass;
        geometry->inverse_mass[first + q] = inverse;
        if (metric)
            store_metric(d, &map, weight * weight * inverse,
                         metric + (first + q) * aledg_metric_entries(d));
        if (!geometry->cofactor) continue;
        aledg_doubles *cofactor = geometry->cofactor + (first + q) * d * d;
        ALEDG_FOR_AXES (j, d)
            ALEDG_FOR_AXES (i, d) cofactor[j * d + i] = weight * map.cofactor[j][i];
    }
    geometry->volume[batch] = volume;
    geometry->least[batch] = least;
}

/* Returns the face's area. */
ALEDG_KERNEL aledg_doubles measure_face(int d, const aledg_geometry *geometry, int batch, int face)
{
    const aledg_space *space = geometry->space;
    const int surface = space->surface_points, rim = space->layout->boundary_index[batch];
    aledg_doubles *coefficients = geometry->diffusion.face;
    aledg_doubles total = {0}, least = geometry->least[batch];
    for (int q = 0; q < space->face_points; q++) {
        const int point = face * space->face_points + q;
        const size_t at = ((size_t)batch * surface + point) * (d + 1);
        aledg_mapping map;
        aledg_invert(d, geometry->jacobian + point, surface, &map);
        aledg_doubles normal[3];
        ALEDG_FOR_AXES (i, d)
            normal[i] =
                aledg_outward(d, face) * geometry->to.face_weight[q] * map.cofactor[d - 1][i];
        const aledg_doubles area = aledg_root(aledg_inner(d, normal, normal));
        const aledg_doubles reciprocal = 1 / (area * map.determinant), inverse = area * reciprocal;
        total += area;
        least = aledg_smaller(least, aledg_handedness(d, face) * map.determinant);
        if (coefficients) {
            ALEDG_FOR_AXES (j, d)
                coefficients[at + j] = inverse * aledg_inner(d, normal, map.cofactor[j]);
            coefficients[at + d] = area;
        }
        if (!geometry->normal) continue;
        ALEDG_FOR_AXES (i, d) geometry->normal[at + i] = normal[i];
        geometry->normal[at + d] = map.determinant * reciprocal;
        if (rim < 0) continue;
        aledg_doubles *kept = geometry->boundary_inverse + ((size_t)rim * surface + point) * d * d;
        ALEDG_FOR_AXES (i, d)
            ALEDG_FOR_AXES (j, d) kept[i * d + j] = inverse * map.cofactor[j][i];
    }
    geometry->least[batch] = least;
    return total;
}

/* The sum over the faces of the largest |n . grad xi|, the inverse of the cell's thickness there.
 * For an affine cell that is its area over its volume. */
static aledg_doubles inverse_thickness(const aledg_geometry *geometry, int batch)
{
    const aledg_space *space = geometry->space;
    const int d = space->dimension;
    const aledg_doubles *point = geometry->diffusion.face;
    point += (size_t)batch * space->surface_points * (d + 1);
    aledg_doubles sum = {0};
    for (int face = 0; face < 2 * d; face++) {
        aledg_doubles largest = {0};
        for (int q = 0; q < space->face_points; q++, point += d + 1)
            largest = aledg_larger(largest, (2 * (face % 2) - 1.0) * point[d - 1] / point[d]);
        sum += largest;
    }
    return sum;
}

ALEDG_KERNEL void measure_batch(int d, const aledg_geometry *geometry, int batch,
                                const aledg_doubles *position)
{
    const aledg_space *space = geometry->space;
    const int nodes = geometry->to.space->points, surface = space->surface_points;
    aledg_doubles *jacobian = geometry->jacobian;
    for (int i = 0; i < d; i++)
        aledg_resample_gradient(&geometry->to, position + i * nodes,
                                jacobian + i * d * space->points);
    measure_cells(d, geometry, batch);

    for (int i = 0; i < d; i++)
        aledg_resample_faces(&geometry->to, position + i * nodes, jacobian + d * d * surface,
                             jacobian + i * d * surface);
    /* tau = (k + 1)^2 (inner area / 2 + boundary area) / volume */
    aledg_doubles weighted_area = {0}, whole_area = {0};
    for (int face = 0; face < 2 * d; face++) {
        const aledg_doubles area = measure_face(d, geometry, batch, face);
        whole_area += area;
        if (geometry->boundary)
            weighted_area += 0.5 * (1 + geometry->boundary[batch * 2 * d + face]) * area;
    }
    if (geometry->cell_penalty)
        geometry->cell_penalty[batch] =
            (double)(space->size * space->size) * weighted_area / geometry->volume[batch];
    if (!geometry->cell_penalty || !geometry->is_guarded) return;
    /* By trial: the Laplacian of one periodic cell turns singular before a distortion of 1.5. */
    const double harmless = 1.4;
    const aledg_doubles distortion =
        inverse_thickness(geometry, batch) * geometry->volume[batch] / whole_area;
    const aledg_doubles excess = aledg_larger(distortion / harmless, aledg_splat(1));
    geometry->cell_penalty[batch] *= excess * excess * excess;
}

static void choose_face_penalties(const aledg_geometry *geometry)
{
    const aledg_layout *layout = geometry->space->layout;
    aledg_doubles *penalty = geometry->diffusion.penalty;
    aledg_share_cell_values(&geometry->cells, geometry->cell_penalty, penalty);
    for (int at = 0; at < layout->batches * layout->faces; at++)
        penalty[at] = aledg_larger(penalty[at], geometry->cell_penalty[at / layout->faces]);
}

bool aledg_geometry_refresh(aledg_geometry *geometry, const aledg_doubles *position)
{
    const aledg_layout *layout = geometry->space->layout;
    const size_t stride = (size_t)layout->dimension * geometry->to.space->points;
    enum { VOLUME, INVERTED };
    double sums[2] = {0, 0};
    for (int batch = 0; batch < layout->batches; batch++) {
        ALEDG_IN_DIMENSION(layout->dimension, measure_batch, geometry, batch,
                           position + batch * stride);
        if (geometry->observe) geometry->observe(geometry->observer, batch);
        sums[VOLUME] +=
            aledg_lane_sum(aledg_layout_in_use(layout, batch) * geometry->volume[batch]);
        for (int lane = 0; lane < ALEDG_LANES; lane++)
            sums[INVERTED] += !(geometry->least[batch][lane] > 0);
    }
    if (geometry->cell_penalty) choose_face_penalties(geometry);
    MPI_Allreduce(MPI_IN_PLACE, sums, 2, MPI_DOUBLE, MPI_SUM, layout->domain->comm);
    geometry->revision++;
    geometry->total_volume = sums[VOLUME];
    return sums[INVERTED] == 0;
}
