#include "solver/shape.h"

#include "space/field.h"

enum { SAMPLES = 3 };

static const aledg_doubles *metric_sample(const aledg_geometry *geometry, int batch, int sample)
{
    const int points = geometry->space->points;
    const size_t point = (size_t)batch * points + sample * (points - 1) / (SAMPLES - 1);
    return (const aledg_doubles *)geometry->diffusion.metric +
           point * aledg_metric_entries(geometry->space->dimension);
}

aledg_doubles aledg_metric_integral(const aledg_geometry *geometry, int batch, int axis)
{
    const int d = geometry->space->dimension, entries = aledg_metric_entries(d);
    const aledg_doubles *metric =
        metric_sample(geometry, batch, 0) + aledg_metric_index(d, axis, axis);
    aledg_doubles sum = {0};
    for (int q = 0; q < geometry->space->points; q++) sum += metric[q * entries];
    return sum;
}

static double largest_metric_ratio(const aledg_geometry *geometry, bool to_volume)
{
    const aledg_layout *layout = geometry->space->layout;
    aledg_doubles ratio = {0};
    for (int batch = 0; batch < layout->batches; batch++) {
        aledg_doubles least = aledg_splat(INFINITY), largest = {0};
        for (int axis = 0; axis < layout->dimension; axis++) {
            const aledg_doubles integral = aledg_metric_integral(geometry, batch, axis);
            least = aledg_smaller(least, integral);
            largest = aledg_larger(largest, integral);
        }
        ratio = aledg_larger(ratio, largest / (to_volume ? geometry->volume[batch] : least));
    }
    return aledg_max(layout->domain->comm, aledg_lane_max(ratio));
}

double aledg_inverse_square_width(const aledg_geometry *geometry)
{
    return largest_metric_ratio(geometry, true);
}

double aledg_aspect_ratio(const aledg_geometry *geometry)
{
    return sqrt(largest_metric_ratio(geometry, false));
}

aledg_doubles *aledg_shape_allocate(const aledg_geometry *geometry, aledg_pool *pool)
{
    const aledg_space *space = geometry->space;
    return aledg_layout_allocate(space->layout, SAMPLES * aledg_metric_entries(space->dimension),
                                 pool);
}

void aledg_shape_record(const aledg_geometry *geometry, aledg_doubles *samples)
{
    const int entries = aledg_metric_entries(geometry->space->dimension);
    for (int at = 0; at < geometry->space->layout->batches * SAMPLES; at++)
        aledg_copy(entries, metric_sample(geometry, at / SAMPLES, at % SAMPLES),
                   samples + at * entries);
}

double aledg_shape_drift(const aledg_geometry *geometry, const aledg_doubles *samples)
{
    const aledg_space *space = geometry->space;
    const int d = space->dimension, entries = aledg_metric_entries(d);
    aledg_doubles square = {0};
    for (int at = 0; at < space->layout->batches * SAMPLES; at++) {
        const aledg_doubles *old = samples + at * entries;
        const aledg_doubles *now = metric_sample(geometry, at / SAMPLES, at % SAMPLES);
        for (int i = 0, entry = 0; i < d; i++)
            for (int j = i; j < d; j++, entry++) {
                const aledg_doubles change = now[entry] - old[entry];
                const aledg_doubles scale =
                    old[aledg_metric_index(d, i, i)] * old[aledg_metric_index(d, j, j)];
                square = aledg_larger(square, change * change / scale);
            }
    }
    return sqrt(aledg_max(space->layout->domain->comm, aledg_lane_max(square)));
}
