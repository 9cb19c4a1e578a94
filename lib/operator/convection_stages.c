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
    convection->planes = aledg_pool_get(pool, planes, sizeof(aledg_doubles));
    convection->work = aledg_pool_get(pool, work, sizeof(aledg_doubles));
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

static aledg_doubles *plane(const aledg_convection *convection, int field, int component, int kind,
                            int layer)
{
    const aledg_space *space = convection->space;
    const int stack = 2 * (field * space->dimension + component) + kind;
    return convection->planes + (stack * convection->fine.rule.size + layer) * space->face_points;
}

void aledg_to_planes(const aledg_convection *convection, int field, const aledg_doubles *in,
                     bool with_slope)
{
    const aledg_space *space = convection->space;
    for (int c = 0; c < space->dimension; c++, in += space->points) {
        aledg_contract(&convection->fine.transfer.forward, space->face_points, 1, in,
                       plane(convection, field, c, VALUE, 0), false);
        if (with_slope)
            aledg_contract(&convection->fine.slope, space->face_points, 1, in,
                           plane(convection, field, c, SLOPE, 0), false);
    }
}

void aledg_to_slab(const aledg_convection *convection, int field, aledg_slab slab,
                   aledg_doubles *value, aledg_doubles *gradient)
{
    const aledg_resampler *fine = &convection->fine;
    const int d = convection->space->dimension;
    for (int c = 0; c < d; c++) {
        const aledg_doubles *in = plane(convection, field, c, VALUE, slab.first_layer);
        aledg_doubles *values = value ? value + c * slab.points : NULL;
        if (!gradient) {
            aledg_resample_layers(fine, slab.layers, in, values);
            continue;
        }
        aledg_doubles *slopes = gradient + c * d * slab.points;
        aledg_resample_layer_slopes(fine, slab.layers, in, values, slopes);
        aledg_resample_layers(fine, slab.layers,
                              plane(convection, field, c, SLOPE, slab.first_layer),
                              slopes + (d - 1) * slab.points);
    }
}

void aledg_from_slab(const aledg_convection *convection, aledg_slab slab,
                     const aledg_doubles *value)
{
    for (int c = 0; c < convection->space->dimension; c++)
        aledg_resample_layers_back(
            &convection->fine, slab.layers, value + c * slab.points,
            plane(convection, ALEDG_PLANES_RESULT, c, VALUE, slab.first_layer));
}

void aledg_finish_convection(const aledg_convection *convection, const aledg_doubles *flux,
                             aledg_doubles *out)
{
    const aledg_space *space = convection->space;
    const aledg_resampler *fine = &convection->fine;
    for (int c = 0; c < space->dimension; c++, out += space->points) {
        aledg_contract(&fine->transfer.back, space->face_points, 1,
                       plane(convection, ALEDG_PLANES_RESULT, c, VALUE, 0), out, false);
        aledg_resample_layers_back(fine, space->layout->faces, flux + c * fine->surface_points,
                                   space->scratch);
        aledg_lift(space, space->scratch, NULL, out);
    }
}

void aledg_trace_vector(const aledg_space *space, const aledg_doubles *in, aledg_doubles *trace)
{
    for (int c = 0; c < space->dimension; c++)
        aledg_trace(space, in + c * space->points, trace + c * space->surface_points, NULL);
}

static void mirror_component(const aledg_convection *convection, int batch,
                             const aledg_doubles *inside, const aledg_doubles *outside,
                             aledg_doubles *mean, aledg_doubles *jump)
{
    const int faces = convection->space->layout->faces, points = convection->space->face_points;
    const aledg_mirrors *mirrors = convection->mirrors;
    for (int face = 0; face < faces; face++) {
        const aledg_doubles sign = mirrors->velocity_sign[batch * faces + face];
        const aledg_doubles seen =
            mirrors->open ? sign - convection->damping * mirrors->open[batch * faces + face] : sign;
        for (int q = face * points; q < (face + 1) * points; q++) {
            mean[q] = 0.5 * (inside[q] + sign * outside[q]);
            jump[q] = inside[q] - seen * outside[q];
        }
    }
}

void aledg_mean_and_jump(const aledg_convection *convection, int batch, bool given,
                         const aledg_doubles *inside, const aledg_doubles *outside,
                         aledg_doubles *mean, aledg_doubles *jump)
{
    const aledg_space *space = convection->space;
    const int d = space->dimension, faces = 2 * d, coarse = space->surface_points;
    const int fine = convection->fine.surface_points;
    aledg_doubles *coarse_mean = space->scratch, *coarse_jump = coarse_mean + coarse;
    for (int c = 0; c < d; c++) {
        mirror_component(convection, batch, inside + c * coarse, outside + c * coarse, coarse_mean,
                         coarse_jump);
        if (mean) aledg_resample_layers(&convection->fine, faces, coarse_mean, mean + c * fine);
        aledg_resample_layers(&convection->fine, faces, coarse_jump, jump + c * fine);
    }
    const aledg_doubles *value =
        given ? aledg_given(space->layout, batch, d * fine, convection->given) : NULL;
    for (int at = 0; value && at < d * fine; at++) {
        if (mean) mean[at] += value[at];
        jump[at] -= 2 * value[at];
    }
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
