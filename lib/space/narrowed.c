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

/* A field whose dimension is a power of length. */
static void narrow(const aledg_narrowed *narrowed, int size, int power, const aledg_doubles *in,
                   aledg_floats *out)
{
    const double factor = pow(narrowed->length, -power);
    for (int batch = 0; batch < narrowed->space.layout->batches; batch++)
        aledg_narrow(narrowed->wide->space->layout, batch, size, size, factor, in,
                     out + (size_t)batch * size);
}

/* The same for a vector and a scalar at each point of the faces. */
ALEDG_KERNEL void narrow_faces(int d, const aledg_narrowed *narrowed, int vector_power,
                               int scalar_power, const aledg_doubles *in, aledg_floats *out)
{
    const double vector = pow(narrowed->length, -vector_power),
                 scalar = pow(narrowed->length, -scalar_power);
    const size_t size = (size_t)(d + 1) * narrowed->space.surface_points;
    const int batches = narrowed->wide->space->layout->batches;
    for (int batch = 0; batch < batches; batch += 2, in += 2 * size, out += size) {
        const aledg_doubles *next = batch + 1 < batches ? in + size : in;
        for (size_t at = 0; at < size; at += d + 1) {
            ALEDG_FOR_AXES (i, d)
                aledg_put_floats(vector * in[at + i], vector * next[at + i], out + at + i);
            aledg_put_floats(scalar * in[at + d], scalar * next[at + d], out + at + d);
        }
    }
}

static void narrow_masses(aledg_narrowed *narrowed)
{
    const aledg_geometry *wide = narrowed->wide;
    const int d = narrowed->space.dimension;
    narrowed->volume = wide->total_volume / (double)wide->space->layout->domain->mesh->cells;
    narrowed->length = pow(narrowed->volume, 1.0 / d);
    narrow(narrowed, narrowed->space.points, d, wide->mass, narrowed->mass);
    narrow(narrowed, narrowed->space.points, -d, wide->inverse_mass, narrowed->inverse_mass);
}

static void narrow_transport(const aledg_narrowed *narrowed)
{
    const int d = narrowed->space.dimension;
    narrow(narrowed, d * d * narrowed->space.points, d - 1, narrowed->wide->cofactor,
           narrowed->cofactor);
    ALEDG_IN_DIMENSION(d, narrow_faces, narrowed, d - 1, 1 - d, narrowed->wide->normal,
                       narrowed->normal);
}

static void narrow_diffusion(const aledg_narrowed *narrowed)
{
    const aledg_diffusion *from = &narrowed->wide->diffusion, *to = &narrowed->diffusion;
    const int d = narrowed->space.dimension;
    narrow(narrowed, aledg_metric_entries(d) * narrowed->space.points, d - 2, from->metric,
           to->metric);
    ALEDG_IN_DIMENSION(d, narrow_faces, narrowed, d - 2, d - 1, from->face, to->face);
    narrow(narrowed, 2 * d, -1, from->penalty, to->penalty);
    narrow(narrowed, 2 * d, 0, narrowed->wide->boundary, narrowed->boundary);
}

void aledg_narrowed_update(aledg_narrowed *narrowed, unsigned parts)
{
    if (narrowed->revision != narrowed->wide->revision) {
        narrowed->revision = narrowed->wide->revision;
        narrowed->parts = 0;
        narrow_masses(narrowed);
    }
    const unsigned missing = parts & ~narrowed->parts;
    if (missing & ALEDG_TRANSPORT) narrow_transport(narrowed);
    if (missing & ALEDG_DIFFUSION) narrow_diffusion(narrowed);
    narrowed->parts |= parts;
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
