#include "space/narrowed.h"

#include "space/field.h"
#include "space/halves.h"
#include "space/jacobian.h"

void aledg_narrowed_init(aledg_narrowed *narrowed, const aledg_geometry *wide,
                         const aledg_layout *floats, aledg_pool *pool)
{
    const int d = floats->dimension, points = wide->space->points;
    const int surface = (d + 1) * wide->space->surface_points;
    *narrowed = (aledg_narrowed){.wide = wide};
    aledg_space_init(&narrowed->space, floats, wide->space->size - 1, pool);
    narrowed->mass = aledg_layout_allocate(floats, points, pool);
    narrowed->inverse_mass = aledg_layout_allocate(floats, points, pool);
    if (wide->cofactor) {
        narrowed->cofactor = aledg_layout_allocate(floats, d * d * points, pool);
        narrowed->normal = aledg_layout_allocate(floats, surface, pool);
    }
    if (!wide->boundary) return;
    narrowed->boundary = aledg_layout_allocate(floats, floats->faces, pool);
    narrowed->diffusion = (aledg_diffusion){
        .mass = narrowed->mass,
        .metric = aledg_layout_allocate(floats, aledg_metric_entries(d) * points, pool),
        .face = aledg_layout_allocate(floats, surface, pool),
        .penalty = aledg_layout_allocate(floats, floats->faces, pool)};
}

/* One batch of a field. */
static void narrow(const aledg_narrowed *narrowed, int batch, int size, double unit,
                   const aledg_doubles *in, aledg_floats *out)
{
    aledg_narrow(narrowed->wide->space->layout, batch, size, size, 1 / unit, in,
                 out + (size_t)batch * size);
}

/* The same for a vector and a scalar at each point of the faces. */
ALEDG_KERNEL void narrow_faces(int d, const aledg_narrowed *narrowed, int batch, double vector_unit,
                               double scalar_unit, const aledg_doubles *in, aledg_floats *out)
{
    const double vector = 1 / vector_unit, scalar = 1 / scalar_unit;
    const size_t size = (size_t)(d + 1) * narrowed->space.surface_points;
    const aledg_doubles *low = in + 2 * size * batch;
    const aledg_doubles *high =
        2 * batch + 1 < narrowed->wide->space->layout->batches ? low + size : low;
    out += size * batch;
    for (size_t at = 0; at < size; at += d + 1) {
        ALEDG_FOR_AXES (i, d)
            aledg_put_floats(vector * low[at + i], vector * high[at + i], out + at + i);
        aledg_put_floats(scalar * low[at + d], scalar * high[at + d], out + at + d);
    }
}

/* Parts beside those of aledg_geometry. */
enum { MASSES = 1U << 8U, PENALTIES = 1U << 9U };

static void narrow_batch(const aledg_narrowed *narrowed, unsigned parts, int batch)
{
    const aledg_geometry *wide = narrowed->wide;
    const aledg_diffusion *from = &wide->diffusion, *to = &narrowed->diffusion;
    const int d = narrowed->space.dimension, points = narrowed->space.points;
    const double length = narrowed->length, volume = narrowed->volume, area = volume / length;
    if (parts & MASSES) {
        narrow(narrowed, batch, points, volume, wide->mass, narrowed->mass);
        narrow(narrowed, batch, points, 1 / volume, wide->inverse_mass, narrowed->inverse_mass);
    }
    if (parts & ALEDG_TRANSPORT) {
        narrow(narrowed, batch, d * d * points, area, wide->cofactor, narrowed->cofactor);
        ALEDG_IN_DIMENSION(d, narrow_faces, narrowed, batch, area, 1 / area, wide->normal,
                           narrowed->normal);
    }
    if (parts & ALEDG_DIFFUSION) {
        narrow(narrowed, batch, aledg_metric_entries(d) * points, area / length, from->metric,
               to->metric);
        ALEDG_IN_DIMENSION(d, narrow_faces, narrowed, batch, area / length, area, from->face,
                           to->face);
    }
    if (parts & PENALTIES) {
        narrow(narrowed, batch, 2 * d, 1 / length, from->penalty, to->penalty);
        narrow(narrowed, batch, 2 * d, 1, wide->boundary, narrowed->boundary);
    }
}

static void choose_units(aledg_narrowed *narrowed)
{
    const aledg_geometry *wide = narrowed->wide;
    if (narrowed->volume > 0) return;
    narrowed->volume = wide->total_volume / (double)wide->space->layout->domain->mesh->cells;
    narrowed->length = pow(narrowed->volume, 1.0 / narrowed->space.dimension);
}

void aledg_narrowed_observe(void *self, int batch)
{
    aledg_narrowed *narrowed = self;
    choose_units(narrowed);
    narrowed->revision = narrowed->wide->revision + 1;
    narrowed->present = narrowed->wanted & ~PENALTIES;
    if (batch % 2 == 1 || batch + 1 == narrowed->wide->space->layout->batches)
        narrow_batch(narrowed, narrowed->present, batch / 2);
}

void aledg_narrowed_update(aledg_narrowed *narrowed, unsigned parts)
{
    choose_units(narrowed);
    if (narrowed->revision != narrowed->wide->revision) narrowed->present = 0;
    narrowed->revision = narrowed->wide->revision;
    parts |= MASSES | (parts & ALEDG_DIFFUSION ? PENALTIES : 0);
    const unsigned missing = parts & ~narrowed->present;
    for (int batch = 0; missing && batch < narrowed->space.layout->batches; batch++)
        narrow_batch(narrowed, missing, batch);
    narrowed->present |= parts;
    narrowed->wanted |= parts;
}

void aledg_narrow_boundary(const aledg_narrowed *narrowed, int size, double factor,
                           const aledg_doubles *in, aledg_floats *out)
{
    const aledg_layout *doubles = narrowed->wide->space->layout, *floats = narrowed->space.layout;
    const aledg_doubles none = {0};
    for (int batch = 0; batch < floats->batches; batch++) {
        if (floats->boundary_index[batch] < 0) continue;
        const ptrdiff_t low = doubles->boundary_index[2 * batch];
        const ptrdiff_t high =
            2 * batch + 1 < doubles->batches ? doubles->boundary_index[2 * batch + 1] : -1;
        aledg_floats *to = out + (size_t)floats->boundary_index[batch] * size;
        for (int i = 0; i < size; i++)
            aledg_put_floats(low < 0 ? none : factor * in[low * size + i],
                             high < 0 ? none : factor * in[high * size + i], to + i);
    }
}
