/* The disturbance is the curl of f S S W, and so has no divergence. W is a sum of plane waves with
 * random directions, lengths and phases, the same on every mesh of a domain. The smoothing S makes
 * it periodic and 0 on the boundary, and f = S 1 makes the slope 0 there too. In 2D only the
 * component along z is used. */
#include "flow/noise.h"

#include "flow/smoothing.h"
#include "grid/survey.h"
#include "solver/cg.h"
#include "space/field.h"
#include "space/turns.h"

#include <stdlib.h>

/* Wave numbers go from 1 to BAND over the domain's length, and S smooths over 1 / BAND of it. */
enum { WAVES = 32, BAND = 4 };

typedef struct {
    const aledg_grid *grid;
    double length;
    int components;
    aledg_doubles *envelope, *potential[3]; /* [batch][point] */
    aledg_doubles *velocity;
    aledg_transfer to_nodes;
} disturbance;

/* Half the gap of a channel, or a period over 2 pi; but the shortest wave gets six points. */
static double choose_length(const aledg_grid *grid)
{
    const int d = grid->space.dimension;
    const double volume = grid->geometry.total_volume;
    double area = 0, width = 0;
    for (int i = 0; i < grid->conditions.count; i++)
        area += aledg_grid_face_area(grid, &grid->conditions.faces[i]);
    for (aledg_local cell = 0; cell < grid->domain.cells; cell++)
        width += pow(grid->geometry.volume[cell / ALEDG_LANES][cell % ALEDG_LANES], 1 + 1.0 / d);
    const double inverse =
        fmax(aledg_sum(grid->comm, area) / volume, 2 * ALEDG_PI / pow(volume, 1.0 / d));
    return fmax(1 / inverse, BAND * aledg_sum(grid->comm, width) / volume / grid->space.size);
}

static aledg_doubles coordinate(const aledg_grid *grid, size_t batch, int axis, int point)
{
    const size_t at = batch * grid->space.dimension + axis;
    return grid->placement.origin[at] + grid->position[at * grid->space.points + point];
}

/* Its amplitude undoes the smoothing and the curl, so that all waves have one speed. POSIX fixes
 * the numbers of erand48. */
static void add_wave(const disturbance *noise, unsigned short seed[3], aledg_doubles *field)
{
    const aledg_grid *grid = noise->grid;
    const int d = grid->space.dimension;
    const double number = pow(BAND, erand48(seed)), phase = 2 * ALEDG_PI * erand48(seed);
    const double turn = 2 * ALEDG_PI * erand48(seed), rise = d == 3 ? 2 * erand48(seed) - 1 : 0;
    const double flat = sqrt(1 - rise * rise), way[3] = {flat * cos(turn), flat * sin(turn), rise};
    const double amplitude = pow(1 + number * number / (BAND * BAND), 2) / number;
    for (int batch = 0; batch < grid->layout.batches; batch++)
        for (int q = 0; q < grid->space.points; q++, field++) {
            aledg_doubles angle = aledg_splat(phase);
            for (int i = 0; i < d && i < 3; i++)
                angle += number / noise->length * way[i] * coordinate(grid, batch, i, q);
            for (int lane = 0; lane < ALEDG_LANES; lane++)
                (*field)[lane] += amplitude * sin(angle[lane]);
        }
}

static void make_potential(const disturbance *noise, aledg_smoothing *smoothing)
{
    unsigned short seed[3] = {0x330E, 0xABCD, 0x1234};
    for (size_t i = 0; i < noise->grid->size / noise->grid->space.dimension; i++)
        noise->envelope[i] = aledg_splat(1);
    aledg_smooth(smoothing, noise->envelope);
    for (int c = 0; c < noise->components; c++) {
        for (int wave = 0; wave < WAVES; wave++) add_wave(noise, seed, noise->potential[c]);
        aledg_smooth(smoothing, noise->potential[c]);
        aledg_smooth(smoothing, noise->potential[c]);
    }
}

/* Where periodic faces are a rotation apart, the three scalars are components along the axis, away
 * from it and round it. The last two fade towards the axis, where they have no direction. */
static void turn_potential(const disturbance *noise, size_t batch, int point, int lane)
{
    const aledg_axis *axis = &noise->grid->domain.turns->axis;
    const size_t at = batch * noise->grid->space.points + point;
    double place[3], arm[3], round[3], polar[3];
    for (int i = 0; i < 3; i++) {
        place[i] = coordinate(noise->grid, batch, i, point)[lane];
        polar[i] = noise->potential[i][at][lane];
    }
    const double reach = hypot(aledg_axis_arm(axis, place, arm), noise->length);
    aledg_vector_product(axis->direction, arm, round);
    for (int i = 0; i < 3; i++)
        noise->potential[i][at][lane] =
            polar[0] * axis->direction[i] + (polar[1] * arm[i] + polar[2] * round[i]) / reach;
}

/* The product is interpolated at the Gauss-Lobatto nodes, which keeps its values on the faces. */
static void enclose(const disturbance *noise, size_t batch, aledg_doubles *field)
{
    const aledg_grid *grid = noise->grid;
    const int d = grid->space.dimension, points = grid->space.points;
    aledg_doubles *envelope = aledg_scratch(&grid->space, 4 * points), *nodal = envelope + points,
                  *work = nodal + points;
    aledg_contract_all(&noise->to_nodes.forward, d, 1, noise->envelope + batch * points, envelope,
                       false, work);
    aledg_contract_all(&noise->to_nodes.forward, d, 1, field, nodal, false, work);
    for (int q = 0; q < points; q++) nodal[q] *= envelope[q];
    aledg_contract_all(&grid->placement.from_nodes.forward, d, 1, nodal, field, false, work);
}

static void take_curl(const disturbance *noise, int batch)
{
    const aledg_grid *grid = noise->grid;
    const size_t d = grid->space.dimension, points = grid->space.points;
    aledg_doubles *out = noise->velocity + batch * d * points;
    for (size_t i = 0; noise->components == 3 && grid->domain.turns && i < points * ALEDG_LANES;
         i++)
        turn_potential(noise, batch, (int)(i / ALEDG_LANES), (int)(i % ALEDG_LANES));
    for (int c = 0; c < noise->components; c++) {
        aledg_doubles *potential = noise->potential[c] + batch * points, *slope = grid->work[0];
        const size_t next = d == 3 ? (c + 1) % 3 : 0, last = d == 3 ? (c + 2) % 3 : 1;
        enclose(noise, batch, potential);
        aledg_physical_gradient(&grid->geometry, batch, 1, potential, slope);
        aledg_update(points, 1, slope + last * points, 1, out + next * points);
        aledg_update(points, -1, slope + next * points, 1, out + last * points);
    }
}

static void add_scaled(const disturbance *noise, double speed, aledg_doubles *velocity)
{
    const aledg_grid *grid = noise->grid;
    for (int batch = 0; batch < grid->layout.batches; batch++) take_curl(noise, batch);
    const double square =
        aledg_sum(grid->comm, aledg_weighted_square(&grid->space, grid->space.dimension,
                                                    grid->geometry.mass, noise->velocity));
    aledg_update(grid->size, speed * sqrt(grid->geometry.total_volume / square), noise->velocity, 1,
                 velocity);
}

int aledg_add_noise(const aledg_grid *grid, double speed, aledg_doubles *velocity,
                    aledg_error *error)
{
    const aledg_space *space = &grid->space;
    aledg_pool pool = {0};
    disturbance noise = {
        grid,
        choose_length(grid),
        .components = space->dimension == 3 ? 3 : 1,
        .envelope = aledg_layout_allocate(&grid->layout, space->points, &pool),
        .velocity = aledg_pool_get(&pool, grid->size, sizeof *velocity),
        .to_nodes = aledg_transfer_make(ALEDG_DOUBLE, &space->rule, &grid->placement.nodes)};
    for (int c = 0; c < noise.components; c++)
        noise.potential[c] = aledg_layout_allocate(&grid->layout, space->points, &pool);
    aledg_smoothing smoothing;
    const int status = aledg_smoothing_init(&smoothing, grid, noise.length / BAND, &pool, error);
    if (status == 0) {
        make_potential(&noise, &smoothing);
        add_scaled(&noise, speed, velocity);
    }
    aledg_smoothing_free(&smoothing);
    aledg_pool_free(&pool);
    return status;
}
