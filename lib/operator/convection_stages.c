#include "operator/convection_stages.h"

#include "operator/backflow.h"
#include "space/field.h"

enum { SLAB_POINTS = 64, PLANE_FIELDS = ALEDG_PLANES_VELOCITY + 3, WORK_FIELDS = 28 };

void aledg_convection_init(aledg_convection *convection, const aledg_space *space,
                           const aledg_mirrors *mirrors, aledg_linearization linearization,
                           aledg_pool *pool)
{
    const aledg_rule rule = aledg_gauss(3 * (space->size - 1) / 2 + 1);
    *convection =
        (aledg_convection){.space = space, .mirrors = mirrors, .linearization = linearization};
    aledg_resampler_init(&convection->fine, space, &rule, pool);
    const aledg_resampler *fine = &convection->fine;
    convection->slab_layers = (SLAB_POINTS + fine->face_points - 1) / fine->face_points;
    const int slab = convection->slab_layers * fine->face_points;
    const int planes = PLANE_FIELDS * 2 * space->dimension * rule.size * space->face_points;
    const int work = WORK_FIELDS * (slab > fine->surface_points ? slab : fine->surface_points);
    convection->planes = aledg_pool_get(pool, planes, ALEDG_REGISTER_BYTES);
    convection->work = aledg_pool_get(pool, work, ALEDG_REGISTER_BYTES);
    if (linearization == ALEDG_NO_LINEARIZATION) return;
    convection->cell_state = aledg_layout_allocate(
        space->layout, aledg_cell_state_size(convection) * fine->points, pool);
    convection->face_state = aledg_layout_allocate(
        space->layout, aledg_face_state_size(convection) * fine->surface_points, pool);
}

aledg_slab aledg_slab_at(const aledg_convection *convection, int first_layer)
{
    const int left = convection->fine.rule.size - first_layer;
    const int layers = left < convection->slab_layers ? left : convection->slab_layers;
    const int points = convection->fine.face_points;
    return (aledg_slab){first_layer, layers, first_layer * points, layers * points};
}

enum { VALUE, SLOPE };

static aledg_words *plane(const aledg_convection *convection, int field, int component, int kind,
                          int layer)
{
    const aledg_space *space = convection->space;
    const int stack = 2 * (field * space->dimension + component) + kind;
    return (aledg_words *)convection->planes +
           (stack * convection->fine.rule.size + layer) * space->face_points;
}

void aledg_to_planes(const aledg_convection *convection, int field, const void *in, bool with_slope)
{
    const aledg_space *space = convection->space;
    const aledg_words *from = in;
    for (int c = 0; c < space->dimension; c++, from += space->points) {
        aledg_contract(&convection->fine.transfer.forward, space->face_points, 1, from,
                       plane(convection, field, c, VALUE, 0), false);
        if (with_slope)
            aledg_contract(&convection->fine.slope, space->face_points, 1, from,
                           plane(convection, field, c, SLOPE, 0), false);
    }
}

void aledg_to_slab(const aledg_convection *convection, int field, aledg_slab slab, void *value,
                   void *gradient)
{
    const aledg_resampler *fine = &convection->fine;
    const int d = convection->space->dimension;
    for (int c = 0; c < d; c++) {
        const aledg_words *in = plane(convection, field, c, VALUE, slab.first_layer);
        aledg_words *values = value ? (aledg_words *)value + c * slab.points : NULL;
        if (!gradient) {
            aledg_resample_layers(fine, slab.layers, in, values);
            continue;
        }
        aledg_words *slopes = (aledg_words *)gradient + c * d * slab.points;
        aledg_resample_layer_slopes(fine, slab.layers, in, values, slopes);
        aledg_resample_layers(fine, slab.layers,
                              plane(convection, field, c, SLOPE, slab.first_layer),
                              slopes + (d - 1) * slab.points);
    }
}

void aledg_from_slab(const aledg_convection *convection, aledg_slab slab, const void *value)
{
    for (int c = 0; c < convection->space->dimension; c++)
        aledg_resample_layers_back(
            &convection->fine, slab.layers, (const aledg_words *)value + c * slab.points,
            plane(convection, ALEDG_PLANES_RESULT, c, VALUE, slab.first_layer));
}

void aledg_finish_convection(const aledg_convection *convection, const void *flux, void *out)
{
    const aledg_space *space = convection->space;
    const aledg_resampler *fine = &convection->fine;
    aledg_words *to = out;
    for (int c = 0; c < space->dimension; c++, to += space->points) {
        aledg_contract(&fine->transfer.back, space->face_points, 1,
                       plane(convection, ALEDG_PLANES_RESULT, c, VALUE, 0), to, false);
        aledg_resample_layers_back(fine, space->layout->faces,
                                   (const aledg_words *)flux + c * fine->surface_points,
                                   space->scratch);
        aledg_lift(space, space->scratch, NULL, to);
    }
}

void aledg_trace_vector(const aledg_space *space, const void *in, void *trace)
{
    for (int c = 0; c < space->dimension; c++)
        aledg_trace(space, (const aledg_words *)in + c * space->points,
                    (aledg_words *)trace + c * space->surface_points, NULL);
}

static bool enters(const aledg_doubles *inflow, int stride, int points, aledg_doubles open)
{
    aledg_doubles most = {0};
    for (int q = 0; q < points; q++) most = aledg_larger(most, open * inflow[q * stride]);
    return aledg_lane_max(most) > 0;
}

void aledg_add_open_jumps(const aledg_convection *convection, int batch,
                          const aledg_doubles *velocity, const aledg_doubles *inflow, int stride,
                          aledg_doubles *jump)
{
    const aledg_space *space = convection->space;
    const aledg_resampler *fine = &convection->fine;
    const int d = space->dimension, points = fine->face_points;
    aledg_doubles *coarse = space->scratch, *work = coarse + d * space->face_points;
    for (int face = 0, at = batch * 2 * d; face < 2 * d; face++, at++) {
        const aledg_doubles open = convection->mirrors->open[at];
        if (!enters(inflow + face * points * stride, stride, points, open)) continue;
        aledg_open_jump(convection->geometry, batch, face, (1 - convection->damping) * open,
                        velocity, work, coarse);
        aledg_resample_layers(fine, d, coarse, work);
        for (int c = 0; c < d; c++)
            aledg_update(points, 1, work + c * points, 1, jump + (c * 2 * d + face) * points);
    }
}
