/* The sizes against which changes are measured, so that no unit enters. Norms count every point
 * alike: where the mesh is fine is where the flow matters. */
#include "steady/private.h"

#include "base/parallel.h"
#include "space/field.h"

#include <float.h>

static double points_of(const aledg_steady *steady, int part)
{
    return (double)steady->grid->domain.mesh->cells * steady->parts[part].geometry->space->points;
}

double aledg_part_size(const aledg_steady *steady, int part, const aledg_doubles *vector)
{
    const aledg_doubles *values = vector + steady->parts[part].start;
    const double square = aledg_dot(steady->parts[part].size, values, values);
    return sqrt(aledg_sum(steady->grid->comm, square) / points_of(steady, part));
}

double aledg_part_mean(const aledg_steady *steady, int part, int component,
                       const aledg_doubles *vector)
{
    const aledg_steady_part *own = &steady->parts[part];
    const size_t points = own->geometry->space->points;
    double sum = 0;
    for (size_t batch = 0; batch < (size_t)steady->grid->layout.batches; batch++)
        sum += aledg_dot(points, own->geometry->mass + batch * points,
                         vector + own->start + (batch * own->components + component) * points);
    return aledg_sum(steady->grid->comm, sum) / own->geometry->total_volume;
}

void aledg_shift_part(const aledg_steady *steady, int part, int component, double value,
                      double factor, aledg_doubles *vector)
{
    const aledg_steady_part *own = &steady->parts[part];
    const size_t points = own->geometry->space->points;
    for (size_t batch = 0; batch < (size_t)steady->grid->layout.batches; batch++) {
        const aledg_doubles in_use = aledg_layout_in_use(&steady->grid->layout, (int)batch);
        const aledg_doubles *mass = own->geometry->mass + batch * points;
        aledg_doubles *values =
            vector + own->start + (batch * own->components + component) * points;
        for (size_t q = 0; q < points; q++) values[q] += in_use * (value + factor * mass[q]);
    }
}

double aledg_domain_width(const aledg_steady *steady)
{
    return pow(steady->grid->geometry.total_volume, 1.0 / steady->grid->space.dimension);
}

double aledg_least_diffusivity(const aledg_steady *steady)
{
    const aledg_problem *problem = steady->problem;
    double least = steady->grid->viscosity;
    for (int s = 0; s < problem->scalar_count; s++)
        if (problem->scalars[s].diffusivity > 0)
            least = fmin(least, problem->scalars[s].diffusivity);
    return least;
}

double aledg_slowest_rate(const aledg_steady *steady)
{
    return aledg_least_diffusivity(steady) / pow(aledg_domain_width(steady), 2);
}

double aledg_usual_cell_width(const aledg_steady *steady)
{
    const aledg_grid *grid = steady->grid;
    double sum = 0;
    for (aledg_local cell = 0; cell < grid->domain.cells; cell++)
        sum += log(grid->geometry.volume[cell / ALEDG_LANES][cell % ALEDG_LANES]);
    return exp(aledg_sum(grid->comm, sum) /
               ((double)grid->domain.mesh->cells * grid->space.dimension));
}

/* What has died away is measured against a small part of what it was. */
static void set_scale(aledg_steady *steady, int part, double size, double if_nothing)
{
    steady->largest[part] = fmax(steady->largest[part], size);
    const double scale = fmax(size, 1e-3 * steady->largest[part]);
    steady->parts[part].scale = scale > 1e-140 ? scale : if_nothing;
}

/* A fluid at rest under a pressure has only that pressure's round-off for a velocity. */
static void choose_flow_scales(aledg_steady *steady)
{
    const double viscosity = steady->grid->viscosity, width = aledg_usual_cell_width(steady);
    const double pressure = aledg_part_size(steady, ALEDG_PRESSURE_PART, steady->x);
    const double stirred = 1e-4 * fmin(pressure * width / viscosity, sqrt(pressure));
    const double size = fmax(aledg_part_size(steady, ALEDG_VELOCITY_PART, steady->x),
                             0.1 * aledg_flow_given_speed(steady->flow));
    set_scale(steady, ALEDG_VELOCITY_PART, fmax(size, stirred),
              1e-3 * viscosity / aledg_domain_width(steady));
    const double speed = steady->parts[ALEDG_VELOCITY_PART].scale;
    steady->parts[ALEDG_PRESSURE_PART].scale = fmax(pressure, speed * (speed + viscosity / width));
}

/* A scalar's level does not matter, but for its round-off. */
static void choose_scalar_scale(aledg_steady *steady, int part)
{
    const aledg_steady_part *own = &steady->parts[part];
    const double mean = aledg_part_mean(steady, part, 0, steady->x);
    aledg_copy(own->size, steady->x + own->start, steady->shifted + own->start);
    aledg_shift_part(steady, part, 0, -mean, 0, steady->shifted);
    const double given =
        aledg_scalar_given_range(steady->scalars, part - ALEDG_FIRST_SCALAR_PART, mean);
    const double spread = fmax(aledg_part_size(steady, part, steady->shifted), 0.1 * given);
    set_scale(steady, part, fmax(spread, 1e-4 * fabs(mean)), 1e-6);
}

void aledg_choose_scales(aledg_steady *steady)
{
    choose_flow_scales(steady);
    for (int p = ALEDG_FIRST_SCALAR_PART; p < steady->count; p++) choose_scalar_scale(steady, p);
}

void aledg_raise_scales(aledg_steady *steady, const aledg_doubles *change)
{
    for (int p = 0; p < steady->count; p++)
        steady->parts[p].scale = fmax(steady->parts[p].scale, aledg_part_size(steady, p, change));
}

double aledg_relative_size(const aledg_steady *steady, const aledg_doubles *vector)
{
    double largest = 0;
    for (int p = 0; p < steady->count; p++) {
        if (p == ALEDG_PRESSURE_PART) continue;
        const double size = aledg_part_size(steady, p, vector) / steady->parts[p].scale;
        largest = isnan(size) ? INFINITY : fmax(largest, size);
    }
    return largest;
}
