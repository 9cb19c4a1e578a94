#include "space/resample.h"

#include "base/require.h"

static void tensor_weights(const aledg_rule *rule, int axes, double *weight)
{
    for (int point = 0; point < aledg_power(rule->size, axes); point++) {
        weight[point] = 1;
        for (int axis = 0, rest = point; axis < axes; axis++, rest /= rule->size)
            weight[point] *= rule->weight[rest % rule->size];
    }
}

static int widest(const aledg_resampler *to)
{
    return to->rule.size > to->space->size ? to->rule.size : to->space->size;
}

/* The work arrays hold this many layers. */
static int most_layers(const aledg_resampler *to)
{
    const int faces = to->space->layout->faces;
    return 2 * (widest(to) > faces ? widest(to) : faces);
}

void aledg_resampler_init(aledg_resampler *to, const aledg_space *space, const aledg_rule *rule,
                          aledg_pool *pool)
{
    const aledg_precision precision = space->layout->precision;
    const int dimension = space->dimension, faces = space->layout->faces;
    double slope[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS];
    aledg_lagrange_matrices(&space->rule, rule, NULL, slope);
    to->space = space;
    to->rule = *rule;
    to->own = rule->size == space->size && rule->point[0] == space->rule.point[0];
    to->face_points = aledg_power(rule->size, dimension - 1);
    to->points = rule->size * to->face_points;
    to->surface_points = faces * to->face_points;
    to->transfer = aledg_transfer_make(precision, &space->rule, rule);
    to->slope = aledg_matrix_make(precision, ALEDG_ODD, rule->size, space->size, slope);

    const int room = most_layers(to) * aledg_power(widest(to), dimension - 1);
    to->work = aledg_pool_get(pool, room, sizeof *to->work);
    to->layers = aledg_pool_get(pool, room, sizeof *to->layers);
    to->weight = aledg_pool_get(pool, to->points, sizeof *to->weight);
    to->face_weight = aledg_pool_get(pool, to->face_points, sizeof *to->face_weight);
    if (to->weight) tensor_weights(rule, dimension, to->weight);
    if (to->face_weight) tensor_weights(rule, dimension - 1, to->face_weight);
}

void aledg_resample(const aledg_resampler *to, const void *in, void *value)
{
    aledg_contract_all(&to->transfer.forward, to->space->dimension, 1, in, value, false, to->work);
}

void aledg_resample_layers(const aledg_resampler *to, int layers, const void *in, void *value)
{
    aledg_require(to->space->dimension == 2 || layers <= most_layers(to));
    aledg_contract_all(&to->transfer.forward, to->space->dimension - 1, layers, in, value, false,
                       to->work);
}

void aledg_resample_layers_back(const aledg_resampler *to, int layers, const void *value, void *out)
{
    aledg_require(to->space->dimension == 2 || layers <= most_layers(to));
    aledg_contract_all(&to->transfer.back, to->space->dimension - 1, layers, value, out, false,
                       to->work);
}

void aledg_resample_layer_slopes(const aledg_resampler *to, int layers, const void *in, void *value,
                                 void *slopes)
{
    aledg_require(to->space->dimension == 2 || layers <= most_layers(to));
    const aledg_matrix *interpolate = &to->transfer.forward;
    int lines = layers;
    if (to->space->dimension == 3) {
        const int size = to->space->size;
        lines *= to->rule.size;
        aledg_contract(&to->slope, size, layers, in, to->work, false);
        aledg_contract(interpolate, 1, lines, to->work,
                       (aledg_words *)slopes + layers * to->face_points, false);
        aledg_contract(interpolate, size, layers, in, to->work, false);
        in = to->work;
    }
    aledg_contract(&to->slope, 1, lines, in, slopes, false);
    if (value) aledg_contract(interpolate, 1, lines, in, value, false);
}

void aledg_resample_gradient(const aledg_resampler *to, const void *in, void *gradient)
{
    const aledg_space *space = to->space;
    if (to->own) {
        aledg_gradient(space, 1, in, gradient);
        return;
    }
    aledg_contract(&to->transfer.forward, space->face_points, 1, in, to->layers, false);
    aledg_resample_layer_slopes(to, to->rule.size, to->layers, NULL, gradient);
    aledg_contract(&to->slope, space->face_points, 1, in, to->layers, false);
    aledg_resample_layers(to, to->rule.size, to->layers,
                          (aledg_words *)gradient + (space->dimension - 1) * to->points);
}

void aledg_resample_faces(const aledg_resampler *to, const void *in, void *value, void *gradient)
{
    const aledg_space *space = to->space;
    const int faces = space->layout->faces;
    if (to->own) {
        aledg_trace(space, in, value, gradient);
        return;
    }
    aledg_words *across = gradient ? to->layers + space->surface_points : NULL;
    space->slope.kernels->trace(space->ends, space->dimension, in, to->layers, across);
    if (!gradient) {
        aledg_resample_layers(to, faces, to->layers, value);
        return;
    }
    aledg_resample_layer_slopes(to, faces, to->layers, value, gradient);
    aledg_resample_layers(to, faces, across,
                          (aledg_words *)gradient + (space->dimension - 1) * to->surface_points);
}
