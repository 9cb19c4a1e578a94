#include "coupling/free_bodies.h"

#include "coupling/private.h"

#include <string.h>

/* A body that swings freely remembers its phase. */
static void estimate_freedom(const aledg_body_coupling *c, int index, aledg_estimate *estimate)
{
    const aledg_freedom *freedom = &c->freedoms[index];
    const aledg_stencil *stencil = &c->clock->explicit;
    const int at = freedom->body * ALEDG_BODY_VALUES + ALEDG_BODY_COORDINATES + freedom->coordinate;
    const double now = c->path->tried.bodies[at], last = c->path->past[0].bodies[at];
    double gap = now;
    for (int i = 0; i < stencil->count; i++)
        gap -= stencil->weight[i] * c->path->past[i].bodies[at];
    aledg_swing *swing = &c->tried_swings[index];
    *swing = c->swings[index];
    const double size =
        aledg_fade(sqrt(estimate->fading), &swing->speed, fmax(fabs(now), fabs(last))) +
        aledg_flow_noticeable_speed(c->flow) / freedom->reach;
    const bool turns_back = now * last < 0;
    if (turns_back && size > 0) swing->turn += M_PI * swing->speed / size;
    const bool counts = c->problem->controls_error && !estimate->is_starting;
    const double memory = aledg_estimate_memory(estimate, counts ? swing->turn : 0,
                                                aledg_structure_rate(c->path, aledg_response(c)));
    aledg_estimate_add(estimate, memory * aledg_gap_error(estimate, fabs(gap), size),
                       "a body's motion");
}

static void estimate_freedoms(void *self, const aledg_drive *drive, aledg_estimate *estimate)
{
    const aledg_body_coupling *c = self;
    (void)drive;
    for (int f = 0; f < c->count; f++) estimate_freedom(c, f, estimate);
}

static void accept(void *self)
{
    aledg_body_coupling *c = self;
    const aledg_freedom_level oldest = c->past[ALEDG_MAX_LEVELS - 1];
    for (int i = ALEDG_MAX_LEVELS - 1; i > 0; i--) c->past[i] = c->past[i - 1];
    c->past[0] = c->tried;
    c->tried = oldest;
    memcpy(c->swings, c->tried_swings, c->count * sizeof *c->swings);
}

static void archive_coupling(void *self, aledg_archive *archive)
{
    aledg_body_coupling *c = self;
    for (int i = 0; i < c->clock->known; i++) {
        aledg_archive_level(archive, "acceleration", i, "of each free coordinate",
                            c->past[i].acceleration, c->count);
        aledg_archive_level(archive, "fluid_load", i, "on each free coordinate", c->past[i].load,
                            c->count);
    }
    archive->exchange(archive, "added_mass", "matrix of the free coordinates", c->added_mass,
                      c->count * c->count);
    c->is_measured = aledg_archive_count(archive, "added_mass_is_known", "1 once it is measured",
                                         c->is_measured, 1);
    aledg_archive_number(archive, "coupling_error", "recent error of the bodies' predictor",
                         &c->usual_error);
    aledg_archive_number(archive, "control_body_load", "recent size of the bodies' inertial load",
                         &c->usual_load);
    aledg_archive_number(archive, "control_rate", "1 / dt at which the added mass was measured",
                         &c->measured_rate);
    archive->exchange(archive, "control_swings", "speed and phase of each free coordinate",
                      (double *)c->swings, 2 * c->count);
}

static aledg_freedom_level new_level(aledg_pool *pool, int count)
{
    double *acceleration = aledg_pool_get(pool, count, sizeof(double));
    return (aledg_freedom_level){acceleration, aledg_pool_get(pool, count, sizeof(double))};
}

static void allocate(aledg_body_coupling *c, aledg_pool *pool)
{
    const int n = c->count;
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++) c->past[i] = new_level(pool, n);
    c->tried = new_level(pool, n);
    c->before = new_level(pool, n);
    c->swings = aledg_pool_get(pool, n, sizeof *c->swings);
    c->tried_swings = aledg_pool_get(pool, n, sizeof *c->swings);
    c->needed = aledg_pool_get(pool, n, sizeof(double));
    c->scratch = aledg_pool_get(pool, n, sizeof(double));
    c->work = aledg_pool_get(pool, n, (n + 4) * sizeof(double));
    c->added_mass = aledg_pool_get(pool, n, n * sizeof(double));
}

int aledg_couple_free_bodies(aledg_flow *flow, aledg_path *path, aledg_component *component,
                             aledg_error *error)
{
    aledg_grid *grid = path->grid;
    aledg_body_coupling *c = aledg_pool_get(&grid->pool, 1, sizeof *c);
    if (c) {
        *c = (aledg_body_coupling){.flow = flow,
                                   .path = path,
                                   .clock = path->clock,
                                   .problem = grid->problem,
                                   .count = path->free.count,
                                   .freedoms = path->free.freedoms};
        allocate(c, &grid->pool);
    }
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error)) return -1;
    aledg_flow_set_partner(flow, (aledg_partner){c, aledg_iterate_bodies});
    *component = (aledg_component){
        .self = c, .estimate = estimate_freedoms, .accept = accept, .archive = archive_coupling};
    return 0;
}
