/* The weights of a body have the least integral of rigidity |grad w|^4. The fourth power spreads
 * the strain evenly over the gap, where the square would heap it up at the body. The rigidity is 1
 * in the cells that fill most of the domain, and rises in smaller ones. */
#include "motion/blend.h"

#include "base/sampler.h"
#include "space/field.h"

enum { STIFFENINGS = 8 };

typedef struct {
    const aledg_conditions *conditions;
    const aledg_placement *placement;
    const aledg_supports *supports;
    aledg_pool *pool;
    aledg_doubles *on_body, *on_any; /* [batch][vertex] */
    aledg_doubles *strain;           /* [batch] */
} workshop;

bool aledg_coordinate_moves(const aledg_body *body, int coordinate)
{
    return body->free[coordinate] || !aledg_formula_is_zero(body->motion[coordinate]);
}

static double volume_mean(const aledg_harmonic *harmonic, const aledg_doubles *values)
{
    const aledg_layout *layout = harmonic->space.layout;
    aledg_doubles sum = {0};
    for (int batch = 0; batch < layout->batches; batch++)
        sum +=
            aledg_layout_in_use(layout, batch) * harmonic->geometry.volume[batch] * values[batch];
    return aledg_sum(harmonic->comm, aledg_lane_sum(sum)) / harmonic->geometry.total_volume;
}

/* A step towards stiffness = rigidity strain, of the length that is exact in one dimension. */
static void stiffen(const aledg_harmonic *harmonic, const aledg_doubles *strain)
{
    const aledg_geometry *geometry = &harmonic->geometry;
    const double small = volume_mean(harmonic, geometry->volume) / 4;
    /* Where nothing holds the mesh, the strain is round-off. */
    const double usual = volume_mean(harmonic, strain) +
                         1e-8 * pow(geometry->total_volume, -2.0 / harmonic->space.dimension);
    for (int batch = 0; batch < harmonic->space.layout->batches; batch++)
        for (int lane = 0; lane < ALEDG_LANES; lane++) {
            const double smallness = fmin(fmax(small / geometry->volume[batch][lane], 1), 1e3);
            const double wanted = smallness * smallness * (strain[batch][lane] / usual + 1e-3);
            const double last = harmonic->stiffness[batch][lane];
            harmonic->stiffness[batch][lane] = cbrt(last * last * wanted);
        }
}

/* Extends those of the fields that are not NULL, all with one stiffness so that they add up. */
static int extend_evenly(const workshop *shop, aledg_harmonic *harmonic, int count,
                         aledg_doubles *const *fields, aledg_error *error)
{
    const int batches = harmonic->space.layout->batches;
    for (int batch = 0; batch < batches; batch++) harmonic->stiffness[batch] = aledg_splat(1);
    for (int round = 0; round <= STIFFENINGS; round++) {
        if (round > 0) stiffen(harmonic, shop->strain);
        if (aledg_harmonic_prepare(harmonic, error)) return -1;
        aledg_zero(batches, shop->strain);
        for (int f = 0; f < count; f++) {
            if (!fields[f]) continue;
            if (aledg_harmonic_solve(harmonic, fields[f], error)) return -1;
            aledg_harmonic_add_strain(harmonic, fields[f], shop->strain);
        }
    }
    return 0;
}

/* 1 on the body. Bodies that touch share the vertex. */
static void outline_body(const workshop *shop, const aledg_harmonic *harmonic, int body)
{
    aledg_count_body_faces(harmonic, shop->conditions, body, shop->on_body);
    aledg_count_body_faces(harmonic, shop->conditions, -1, shop->on_any);
    for (size_t at = 0; at < harmonic->size; at++)
        shop->on_body[at] /= aledg_larger(shop->on_any[at], aledg_splat(1));
}

static void bar_directions(const workshop *shop, const aledg_harmonic *harmonic, double *barred)
{
    const int d = harmonic->components;
    if (!harmonic->barred) return;
    for (int e = 0; e < d * d; e++)
        barred[e] = aledg_sum(harmonic->comm, aledg_dot(harmonic->size, shop->on_body,
                                                        harmonic->barred + e * harmonic->size));
    aledg_span_projector(d, barred);
}

static int find_shifts(const workshop *shop, aledg_harmonic *harmonic, int body,
                       aledg_body_weights *weights, aledg_error *error)
{
    const int d = shop->placement->space->dimension;
    if (aledg_harmonic_init(harmonic, shop->placement->space, shop->placement->unmoved, 1, d,
                            *shop->supports, error))
        return -1;
    outline_body(shop, harmonic, body);
    bar_directions(shop, harmonic, weights->barred);
    for (int j = 0; j < d; j++)
        for (int i = 0; weights->shift[j] && i < d; i++)
            aledg_update(harmonic->size, (i == j) - weights->barred[i * d + j], shop->on_body, 0,
                         weights->shift[j] + i * harmonic->size);
    return extend_evenly(shop, harmonic, d, weights->shift, error);
}

static int find_turn(const workshop *shop, aledg_harmonic *harmonic, int body,
                     aledg_body_weights *weights, aledg_error *error)
{
    const aledg_space *space = shop->placement->space;
    aledg_supports supports;
    if (aledg_turn_supports(&supports, shop->supports, space->layout,
                            &shop->conditions->problem->bodies[body], shop->pool, error) ||
        aledg_harmonic_init(harmonic, space, shop->placement->unmoved, 1, 1, supports, error))
        return -1;
    outline_body(shop, harmonic, body);
    aledg_copy(harmonic->size, shop->on_body, weights->turn);
    return extend_evenly(shop, harmonic, 1, &weights->turn, error);
}

static int find_weights(const workshop *shop, int body, aledg_body_weights *weights,
                        aledg_error *error)
{
    const aledg_body *described = &shop->conditions->problem->bodies[body];
    const aledg_layout *layout = shop->placement->space->layout;
    const int d = layout->dimension;
    for (int j = 0; j < d; j++)
        if (aledg_coordinate_moves(described, j))
            weights->shift[j] = aledg_layout_allocate(layout, d << d, shop->pool);
    if (aledg_coordinate_moves(described, ALEDG_TURN))
        weights->turn = aledg_layout_allocate(layout, 1 << d, shop->pool);
    if (aledg_agree_on_pool(layout->domain->comm, shop->pool, error)) return -1;
    const bool shifts = weights->shift[0] || weights->shift[1] || weights->shift[2];
    aledg_harmonic vector = {0}, scalar = {0};
    const bool failed = (shifts && find_shifts(shop, &vector, body, weights, error)) ||
                        (weights->turn && find_turn(shop, &scalar, body, weights, error));
    aledg_harmonic_free(&vector);
    aledg_harmonic_free(&scalar);
    return failed ? aledg_fail_in(error, "%s: body '%s'", described->origin, described->name) : 0;
}

int aledg_blend_init(aledg_blend *blend, const aledg_conditions *conditions,
                     const aledg_placement *placement, const aledg_supports *supports,
                     aledg_pool *pool, aledg_error *error)
{
    const aledg_problem *problem = conditions->problem;
    const aledg_layout *layout = placement->space->layout;
    const aledg_rule ends = aledg_lobatto(2);
    *blend = (aledg_blend){
        .problem = problem,
        .placement = placement,
        .weights = aledg_pool_get(pool, problem->body_count, sizeof *blend->weights),
        .from_vertices = aledg_transfer_make(ALEDG_DOUBLE, &ends, &placement->nodes).forward};
    const workshop shop = {.conditions = conditions,
                           .placement = placement,
                           .supports = supports,
                           .pool = pool,
                           .on_body = aledg_layout_allocate(layout, 1 << layout->dimension, pool),
                           .on_any = aledg_layout_allocate(layout, 1 << layout->dimension, pool),
                           .strain = aledg_layout_allocate(layout, 1, pool)};
    if (aledg_agree_on_pool(layout->domain->comm, pool, error)) return -1;
    for (int b = 0; b < problem->body_count; b++)
        if (find_weights(&shop, b, &blend->weights[b], error)) return -1;
    return 0;
}
