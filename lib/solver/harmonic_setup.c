/* The nodes of an extension, and what holds them. */
#include "solver/harmonic.h"

#include "solver/eigen.h"
#include "space/field.h"
#include "space/turns.h"

int aledg_span_projector(int size, double *matrix)
{
    double vectors[9], projector[9] = {0}, trace = 0;
    int rank = 0;
    for (int i = 0; i < size; i++) trace += matrix[i * size + i];
    if (trace == 0) return 0;
    aledg_diagonalize(size, matrix, vectors);
    for (int m = 0; m < size; m++) {
        if (matrix[m * size + m] <= ALEDG_SLIDE_TOLERANCE * trace) continue;
        rank++;
        for (int at = 0; at < size * size; at++)
            projector[at] += vectors[at / size * size + m] * vectors[at % size * size + m];
    }
    for (int at = 0; at < size * size; at++) matrix[at] = projector[at];
    return rank;
}

void aledg_harmonic_mark(const aledg_harmonic *harmonic, aledg_local cell, int face, double value,
                         aledg_doubles *component)
{
    for (int q = 0; q < harmonic->space.face_points; q++)
        ((double *)component)[aledg_face_copy(&harmonic->space, cell, face, q)] += value;
}

static int join_copies(aledg_harmonic *harmonic, aledg_error *error)
{
    const aledg_layout *layout = harmonic->space.layout;
    const int nodes = harmonic->space.points, count = (int)harmonic->size * ALEDG_LANES;
    aledg_pool scratch = {0};
    aledg_numbering numbering;
    const aledg_doubles *none_fixed = aledg_layout_allocate(layout, layout->faces, &scratch);
    int64_t *unknown = aledg_pool_get(&scratch, count, sizeof *unknown);
    if (aledg_agree_on_pool(harmonic->comm, &scratch, error) == 0 &&
        aledg_numbering_init(&numbering, layout, harmonic->space.size - 1, none_fixed, &scratch,
                             error) == 0) {
        for (int copy = 0; copy < count; copy++) {
            const int at = copy / ALEDG_LANES, cell = at / nodes * ALEDG_LANES + copy % ALEDG_LANES;
            unknown[copy] = cell < layout->domain->cells
                                ? numbering.number[(size_t)cell * nodes + at % nodes]
                                : -1;
        }
        harmonic->copies = aledg_amg_create(harmonic->comm, numbering.first, numbering.owned, count,
                                            unknown, error);
    }
    aledg_pool_free(&scratch);
    return harmonic->copies ? 0 : -1;
}

/* Adds values[batch][face], which lie `stride` apart, to the nodes of their faces. */
static void mark_faces(const aledg_harmonic *harmonic, const aledg_doubles *values, int stride,
                       bool only_negative, aledg_doubles *out)
{
    const aledg_layout *layout = harmonic->space.layout;
    for (aledg_local cell = 0; cell < layout->domain->cells; cell++)
        for (int face = 0; face < layout->faces; face++) {
            const size_t at = (size_t)(cell / ALEDG_LANES) * layout->faces + face;
            const double value = values[at * stride][cell % ALEDG_LANES];
            if (only_negative ? value < 0 : value != 0)
                aledg_harmonic_mark(harmonic, cell, face, value, out);
        }
}

static void classify_nodes(const aledg_harmonic *harmonic, const aledg_doubles *sign)
{
    for (size_t at = 0; at < harmonic->size; at++) harmonic->share[at] = aledg_splat(1);
    aledg_harmonic_sum(harmonic, harmonic->share);
    mark_faces(harmonic, sign, 1, true, harmonic->is_free);
    aledg_harmonic_sum(harmonic, harmonic->is_free);
    double *share = (double *)harmonic->share, *is_free = (double *)harmonic->is_free;
    for (size_t copy = 0; copy < harmonic->size * ALEDG_LANES; copy++) {
        is_free[copy] = share[copy] > 0 && is_free[copy] == 0;
        if (share[copy] > 0) share[copy] = 1 / share[copy];
    }
}

/* Both indices of a matrix turn. */
static void sum_matrices(const aledg_harmonic *harmonic, aledg_doubles *matrix)
{
    const int n = harmonic->components;
    const size_t size = harmonic->size;
    for (int j = 0; j < n; j++)
        aledg_to_polar(&harmonic->polar, aledg_harmonic_vectors(harmonic, n, matrix + j * size));
    for (int i = 0; i < n; i++) aledg_harmonic_sum_field(harmonic, matrix + i * n * size);
    for (int j = 0; j < n; j++)
        aledg_from_polar(&harmonic->polar, aledg_harmonic_vectors(harmonic, n, matrix + j * size));
}

static void bar_directions(const aledg_harmonic *harmonic, const aledg_doubles *guide)
{
    const int entries = harmonic->components * harmonic->components;
    const size_t copies = harmonic->size * ALEDG_LANES;
    for (int e = 0; e < entries; e++)
        mark_faces(harmonic, guide + e, entries, false, harmonic->barred + e * harmonic->size);
    sum_matrices(harmonic, harmonic->barred);
    double *barred = (double *)harmonic->barred, matrix[9] = {0};
    for (size_t copy = 0; copy < copies; copy++) {
        for (int e = 0; e < entries; e++) matrix[e] = barred[e * copies + copy];
        aledg_span_projector(harmonic->components, matrix);
        for (int e = 0; e < entries; e++) barred[e * copies + copy] = matrix[e];
    }
}

/* The part of a guide's n n^T along a component. Of the polar ones only the axial has one
 * direction. */
static aledg_doubles part_along(const aledg_layout *layout, const aledg_doubles *guide,
                                int component)
{
    const int d = layout->dimension;
    const aledg_turns *turns = layout->domain->turns;
    if (!turns) return guide[component * d + component];
    aledg_doubles part = {0};
    for (int e = 0; component == 2 && e < d * d; e++)
        part += turns->axis.direction[e / d] * turns->axis.direction[e % d] * guide[e];
    return part;
}

/* The preconditioner is scalar. It holds a component on the guides that are normal to it, and
 * leaves oblique ones to the iteration. */
static int init_level(aledg_harmonic *harmonic, const aledg_space *position_space, int component,
                      aledg_supports supports, aledg_error *error)
{
    const aledg_layout *layout = position_space->layout;
    const int d = layout->dimension;
    aledg_doubles *sign = aledg_layout_allocate(layout, layout->faces, &harmonic->pool);
    if (aledg_agree_on_pool(harmonic->comm, &harmonic->pool, error)) return -1;
    for (size_t at = 0; at < (size_t)layout->batches * layout->faces; at++) {
        sign[at] = supports.sign[at];
        if (!supports.guide) continue;
        const aledg_doubles along = part_along(layout, supports.guide + at * d * d, component);
        sign[at] = aledg_select((aledg_mask)(along > 1 - 1e-14), aledg_splat(-1), sign[at]);
    }
    return aledg_continuous_init(&harmonic->levels[component], position_space,
                                 harmonic->space.size - 1, sign, &harmonic->pool, error);
}

static void allocate(aledg_harmonic *harmonic, bool guided)
{
    aledg_pool *pool = &harmonic->pool;
    const size_t components = harmonic->components, bytes = harmonic->size * sizeof(aledg_doubles);
    harmonic->stiffness = aledg_layout_allocate(harmonic->space.layout, 1, pool);
    harmonic->share = aledg_pool_get(pool, 1, bytes);
    harmonic->is_free = aledg_pool_get(pool, 1, bytes);
    if (guided) harmonic->barred = aledg_pool_get(pool, components * components, bytes);
    harmonic->residual = aledg_pool_get(pool, components, bytes);
    harmonic->search = aledg_pool_get(pool, components, bytes);
    harmonic->work = aledg_pool_get(pool, components, bytes);
}

int aledg_harmonic_init(aledg_harmonic *harmonic, const aledg_space *position_space,
                        const aledg_doubles *position, int degree, int components,
                        aledg_supports supports, aledg_error *error)
{
    const aledg_layout *layout = position_space->layout;
    const aledg_rule nodes = aledg_lobatto(degree + 1);
    *harmonic = (aledg_harmonic){.comm = layout->domain->comm,
                                 .components = components,
                                 .position = position,
                                 .level_count = supports.guide ? components : 1};
    aledg_space_init(&harmonic->space, layout, degree, &harmonic->pool);
    aledg_geometry_init(&harmonic->geometry, &harmonic->space, position_space, ALEDG_DIFFUSION,
                        &harmonic->pool);
    harmonic->from_nodes = aledg_transfer_make(ALEDG_DOUBLE, &nodes, &harmonic->space.rule);
    harmonic->size = (size_t)layout->batches * harmonic->space.points;
    allocate(harmonic, supports.guide);
    if (components == layout->dimension)
        aledg_polar_init(&harmonic->polar, layout, &nodes, ALEDG_NONE_ON_AXIS, &harmonic->pool);
    if (aledg_agree_on_pool(harmonic->comm, &harmonic->pool, error) || join_copies(harmonic, error))
        return -1;
    if (!aledg_geometry_refresh(&harmonic->geometry, position))
        return aledg_fail(error, "the unmoved mesh has an inverted cell");
    classify_nodes(harmonic, supports.sign);
    if (supports.guide) bar_directions(harmonic, supports.guide);
    for (int c = 0; c < harmonic->level_count; c++)
        if (init_level(harmonic, position_space, c, supports, error)) return -1;
    return 0;
}

void aledg_harmonic_free(aledg_harmonic *harmonic)
{
    for (int c = 0; c < harmonic->level_count; c++) aledg_continuous_free(&harmonic->levels[c]);
    aledg_amg_free(harmonic->copies);
    harmonic->copies = NULL;
    aledg_pool_free(&harmonic->pool);
}

int aledg_harmonic_prepare(aledg_harmonic *harmonic, aledg_error *error)
{
    for (int c = 0; c < harmonic->level_count; c++)
        if (aledg_continuous_assemble(&harmonic->levels[c], harmonic->position, 0,
                                      harmonic->stiffness, error))
            return -1;
    return 0;
}
