#include "motion/carrier.h"

#include "space/field.h"
#include "space/jacobian.h"
#include "space/share.h"

enum { TIMES = ALEDG_CARRIER_TIMES };

/* Weights at one time: of the earlier levels, and of the step's level followed by those. */
typedef struct {
    aledg_stencil earlier;
    double value[ALEDG_MAX_POINTS], slope[ALEDG_MAX_POINTS];
} instant;

typedef struct {
    const aledg_carrier *carrier;
    const aledg_carrier_source *source;
    const aledg_grid *grid;
    int levels;
    instant at[TIMES];
    double volume, factor; /* the unit of the mass, and what takes a flux to the interval's units */
    aledg_doubles rate;
} survey;

/* One batch at one time, within the scratch. */
typedef struct {
    aledg_doubles *velocity, *flux; /* [component or axis][point] */
    aledg_doubles *inverse_mass, *work;
} cell_fields;

static void combine_positions(const survey *s, size_t first, const double *weights,
                              aledg_doubles *out)
{
    const aledg_path *path = s->source->path;
    const aledg_doubles *positions[ALEDG_MAX_LEVELS + 1] = {path->tried.position + first};
    for (int i = 0; i < s->levels; i++) positions[i + 1] = path->past[i].position + first;
    aledg_combine((size_t)s->grid->space.dimension * s->grid->space.points, s->levels + 1, weights,
                  positions, out);
}

/* Sets extrapolated[time][axis][point] to det J J^-1 u. Unlike u itself, that stays solenoidal on a
 * moving mesh, and is constant where the mesh turns with the fluid. */
ALEDG_KERNEL void extrapolate_fluxes(int d, const survey *s, int batch, aledg_doubles *jacobian,
                                     aledg_doubles *extrapolated)
{
    const int points = s->grid->space.points;
    const size_t first = (size_t)batch * d * points;
    aledg_zero(TIMES * d * points, extrapolated);
    for (int level = 0; level < s->levels; level++) {
        const aledg_doubles *velocity = s->source->velocity[level] + first;
        aledg_gradient(&s->grid->space, d, s->source->path->past[level].position + first, jacobian);
        for (int q = 0; q < points; q++) {
            aledg_mapping map;
            aledg_invert(d, jacobian + q, points, &map);
            ALEDG_FOR_AXES (j, d) {
                const aledg_doubles flux =
                    aledg_inner_strided(d, map.cofactor[j], velocity + q, points);
                for (int time = 0; time < TIMES; time++)
                    extrapolated[(time * d + j) * points + q] +=
                        s->at[time].earlier.weight[level] * flux;
            }
        }
    }
}

/* Also sets the velocity, from the fluid's own flux. */
ALEDG_KERNEL void flux_past_moving_mesh(int d, const survey *s, int batch, const instant *at,
                                        const aledg_doubles *own, cell_fields f)
{
    const int points = s->grid->space.points;
    aledg_doubles *grid = f.work, *jacobian = grid + d * points;
    combine_positions(s, (size_t)batch * d * points, at->value, grid);
    aledg_gradient(&s->grid->space, d, grid, jacobian);
    combine_positions(s, (size_t)batch * d * points, at->slope, grid);
    for (int q = 0; q < points; q++) {
        const double weight = s->grid->geometry.to.weight[q];
        aledg_mapping map;
        aledg_invert(d, jacobian + q, points, &map);
        const aledg_doubles inverse = 1 / map.determinant;
        ALEDG_FOR_AXES (i, d) {
            aledg_doubles sum = {0};
            ALEDG_FOR_AXES (j, d) sum += jacobian[(i * d + j) * points + q] * own[j * points + q];
            f.velocity[i * points + q] = inverse * sum;
            f.flux[i * points + q] =
                s->factor * weight *
                (own[i * points + q] - aledg_inner_strided(d, map.cofactor[i], grid + q, points));
        }
        f.inverse_mass[q] = s->volume / weight * inverse;
    }
}

ALEDG_KERNEL void flux_past_fixed_mesh(int d, const survey *s, int batch, cell_fields f)
{
    const aledg_geometry *geometry = &s->grid->geometry;
    const int points = s->grid->space.points;
    const aledg_doubles *cofactor = geometry->cofactor + (size_t)batch * points * d * d;
    for (int q = 0; q < points; q++, cofactor += d * d) {
        ALEDG_FOR_AXES (j, d)
            f.flux[j * points + q] =
                s->factor * aledg_inner_strided(d, cofactor + j * d, f.velocity + q, points);
        f.inverse_mass[q] = s->volume * geometry->inverse_mass[(size_t)batch * points + q];
    }
}

static void keep_mass_and_rate(survey *s, int batch, int time, cell_fields f)
{
    const int points = s->grid->space.points, times = s->carrier->mass_times;
    const aledg_share inverse = aledg_share_of(s->carrier->space->layout, batch,
                                               s->carrier->inverse_mass, (size_t)points * times);
    aledg_doubles rate = {0};
    for (int q = 0; q < points; q++) {
        aledg_doubles sum = {0};
        for (int at = q; at < s->grid->space.dimension * points; at += points)
            sum += aledg_larger(f.flux[at], -f.flux[at]);
        rate = aledg_larger(rate, sum * f.inverse_mass[q]);
        if (time < times) aledg_share_set(inverse, q * times + time, f.inverse_mass[q]);
    }
    s->rate = aledg_larger(s->rate, rate * aledg_layout_in_use(&s->grid->layout, batch));
}

/* Also gives the outward flux at the ends of each line. */
static void keep_lines(const survey *s, int batch, int time, const aledg_doubles *flux,
                       aledg_doubles *outward)
{
    const aledg_space *space = &s->grid->space;
    const int n = space->size, lines = space->face_points;
    const aledg_share kept = aledg_share_of(s->carrier->space->layout, batch, s->carrier->flux,
                                            aledg_carrier_size(space));
    double ends[2][ALEDG_MAX_POINTS];
    for (int i = 0; i < n; i++) {
        ends[0][i] = -s->carrier->ends[i] / space->rule.weight[i];
        ends[1][i] = s->carrier->ends[n + i] / space->rule.weight[i];
    }
    for (int axis = 0, inner = 1, at = time; axis < space->dimension; axis++, inner *= n) {
        for (int outer = 0; outer < lines; outer += inner, flux += n * inner)
            for (int line = 0; line < inner; line++, at += 2 * TIMES) {
                aledg_doubles near = {0}, far = {0};
                for (int i = 0; i < n; i++, at += TIMES) {
                    near += ends[0][i] * flux[line + i * inner];
                    far += ends[1][i] * flux[line + i * inner];
                    aledg_share_set(kept, at, flux[line + i * inner]);
                }
                outward[2 * axis * lines + outer + line] = near;
                outward[(2 * axis + 1) * lines + outer + line] = far;
            }
    }
}

/* The flux is that of the given velocity, and nothing passes a slip face. */
static void meet_boundary(const survey *s, int batch, const instant *at, cell_fields f,
                          aledg_doubles *outward)
{
    const aledg_space *space = &s->grid->space;
    const aledg_mirrors *mirrors = &s->grid->conditions.mirrors;
    const int d = space->dimension, surface = space->surface_points;
    const aledg_doubles *normal = s->grid->geometry.normal + (size_t)batch * surface * (d + 1);
    const aledg_doubles *given[ALEDG_MAX_LEVELS + 1];
    for (int i = 0; i <= s->levels; i++)
        given[i] = aledg_given(space->layout, batch, d * surface, s->source->given[i]);
    aledg_doubles *lack = f.work, *trace = lack + d * surface;
    aledg_combine(d * surface, s->levels + 1, at->value, given, lack);
    for (int c = 0; c < d; c++) {
        aledg_trace(space, f.velocity + c * space->points, trace, NULL);
        aledg_update(surface, -1, trace, 1, lack + c * surface);
    }
    for (int face = batch * 2 * d, q = 0; q < surface; face++) {
        const aledg_doubles held = s->factor * (1 - mirrors->velocity_sign[face]) / 2,
                            passes = mirrors->slip ? 1 - mirrors->slip[face] : aledg_splat(1);
        for (const int end = q + space->face_points; q < end; q++, normal += d + 1)
            outward[q] =
                passes * (outward[q] + held * aledg_inner_strided(d, normal, lack + q, surface));
    }
}

static void trace(void *context, int batch, void *inside)
{
    survey *s = context;
    const aledg_space *space = &s->grid->space;
    const int d = space->dimension, size = d * space->points;
    const bool moves = s->grid->placement.moves;
    aledg_doubles *own =
        aledg_scratch(space, (TIMES + 3 + d) * size + space->points + space->surface_points);
    cell_fields f = {.velocity = own + TIMES * size};
    f.flux = f.velocity + size;
    f.inverse_mass = f.flux + size;
    f.work = f.inverse_mass + space->points;
    const aledg_doubles *levels[ALEDG_MAX_LEVELS];
    for (int i = 0; i < s->levels; i++) levels[i] = s->source->velocity[i] + (size_t)batch * size;
    if (moves) ALEDG_IN_DIMENSION(d, extrapolate_fluxes, s, batch, f.work, own);
    for (int time = 0; time < TIMES; time++) {
        aledg_doubles *outward = (aledg_doubles *)inside + time * space->surface_points;
        if (moves) {
            ALEDG_IN_DIMENSION(d, flux_past_moving_mesh, s, batch, &s->at[time], own + time * size,
                               f);
        } else {
            aledg_combine(size, s->levels, s->at[time].earlier.weight, levels, f.velocity);
            ALEDG_IN_DIMENSION(d, flux_past_fixed_mesh, s, batch, f);
        }
        keep_mass_and_rate(s, batch, time, f);
        keep_lines(s, batch, time, f.flux, outward);
        if (space->layout->boundary_index[batch] >= 0)
            meet_boundary(s, batch, &s->at[time], f, outward);
    }
}

/* Both cells of a face take the mean of their fluxes. */
static void visit(void *context, int batch, const void *inside, void *outside)
{
    const survey *s = context;
    const aledg_space *space = &s->grid->space;
    const int faces = space->layout->faces, lines = space->face_points, n = space->size;
    const aledg_share kept = aledg_share_of(s->carrier->space->layout, batch, s->carrier->flux,
                                            aledg_carrier_size(space));
    const aledg_doubles *own = inside, *other = outside;
    for (int time = 0; time < TIMES; time++)
        for (int face = 0; face < faces; face++) {
            const aledg_doubles sign =
                2 * s->grid->pressure_geometry.boundary[batch * faces + face] - 1;
            for (int line = face / 2 * lines; line < (face / 2 + 1) * lines; line++)
                aledg_share_set(kept, (line * (n + 2) + n + face % 2) * TIMES + time,
                                (*own++ + sign * *other++) / 2);
        }
}

void aledg_set_carrier(aledg_carrier *carrier, const aledg_carrier_source *source, int level)
{
    const aledg_grid *grid = source->path->grid;
    const aledg_clock *clock = source->path->clock;
    const double start = clock->past[level], length = aledg_interval_length(clock, level);
    survey s = {.carrier = carrier, .source = source, .grid = grid, .levels = clock->bdf.count};
    s.volume = grid->geometry.total_volume / (double)grid->domain.mesh->cells;
    s.factor = length / s.volume;
    aledg_rule times = {.size = s.levels + 1, .point = {clock->time - start}};
    for (int i = 0; i < s.levels; i++) times.point[i + 1] = clock->past[i] - start;
    for (int time = 0; time < TIMES; time++) {
        const double since = length * (0.5 + (2 * time - 1) * ALEDG_CARRIER_REACH);
        s.at[time].earlier = aledg_extrapolation(s.levels, since, times.point + 1);
        aledg_lagrange(&times, since, s.at[time].value, s.at[time].slope);
    }
    aledg_sweep(&grid->space.exchange, &(aledg_sweep_plan){TIMES, trace, visit}, &s);
    carrier->rate = aledg_max(grid->comm, aledg_lane_max(s.rate));
}
