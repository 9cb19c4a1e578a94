#include "motion/path.h"

#include "solver/multigrid.h"
#include "space/field.h"

static void allocate_pose(aledg_grid *grid, aledg_pose *pose, bool with_position)
{
    pose->bodies =
        aledg_pool_get(&grid->pool, grid->problem->body_count, ALEDG_BODY_VALUES * sizeof(double));
    if (with_position)
        pose->position =
            grid->placement.moves ? aledg_grid_allocate(grid, grid->size) : grid->placement.unmoved;
}

/* A mesh can follow its boundaries only if it is sound before it moves. */
static int init_motion(aledg_path *path, aledg_error *error)
{
    aledg_grid *grid = path->grid;
    const bool follows = grid->placement.moves && !grid->problem->has_motion;
    if (follows && aledg_grid_move(grid, 0, grid->placement.unmoved, error)) return -1;
    return aledg_motion_init(&path->motion, &grid->conditions, &grid->placement, &grid->pool,
                             error);
}

int aledg_path_init(aledg_path *path, aledg_grid *grid, const aledg_clock *clock,
                    aledg_error *error)
{
    *path = (aledg_path){.grid = grid, .clock = clock};
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++)
        allocate_pose(grid, &path->past[i], i < aledg_placed_levels(grid->problem));
    allocate_pose(grid, &path->tried, true);
    path->earlier_bodies = aledg_pool_get(&grid->pool, grid->problem->body_count,
                                          2 * ALEDG_BODY_VALUES * sizeof(double));
    if (aledg_find_free_coordinates(&path->free, grid, error) || init_motion(path, error) ||
        aledg_path_start(path, NULL, error))
        return -1;
    grid->inverse_square_width = aledg_inverse_square_width(&grid->pressure_geometry);
    return 0;
}

void aledg_path_free(aledg_path *path)
{
    aledg_motion_free(&path->motion);
}

/* The free coordinates have coasted for a while from those of `bodies`. */
static int place(aledg_path *path, double time, const double *bodies, double duration,
                 const aledg_pose *pose, aledg_error *error)
{
    if (!path->grid->placement.moves) return 0;
    if (aledg_prescribe_bodies(path->grid->problem, time, pose->bodies, error)) return -1;
    aledg_coast_bodies(&path->free, bodies, duration, pose->bodies);
    return aledg_motion_place(&path->motion, time, pose->bodies, pose->position, error);
}

int aledg_path_place(aledg_path *path, double time, const aledg_pose *pose, aledg_error *error)
{
    return place(path, time, NULL, 0, pose, error);
}

/* For the size of the first step, and the walls' velocity in the first loads. */
static int estimate_velocity(aledg_path *path, const double *bodies, aledg_error *error)
{
    const aledg_grid *grid = path->grid;
    const double instant = 1e-8 * aledg_time_scale(grid->problem),
                 time = path->clock->past[0] + instant;
    const aledg_pose *now = &path->past[0], *soon = &path->tried;
    if (place(path, time, bodies, time - path->clock->past[0], soon, error)) return -1;
    aledg_combine(grid->size, 2, (const double[2]){1 / instant, -1 / instant},
                  (const aledg_doubles *const[2]){soon->position, now->position}, grid->velocity);
    for (int at = 0; at < grid->problem->body_count * ALEDG_BODY_VALUES; at += ALEDG_BODY_VALUES)
        for (int i = at; i < at + ALEDG_BODY_COORDINATES; i++)
            now->bodies[i + ALEDG_BODY_COORDINATES] = (soon->bodies[i] - now->bodies[i]) / instant;
    return 0;
}

int aledg_path_start(aledg_path *path, const double *bodies, aledg_error *error)
{
    const double time = path->clock->past[0];
    if (place(path, time, bodies, 0, &path->past[0], error) ||
        aledg_grid_move(path->grid, time, path->past[0].position, error))
        return -1;
    return path->grid->placement.moves ? estimate_velocity(path, bodies, error) : 0;
}

double aledg_body_history(const aledg_path *path, int at)
{
    /* The weights sum to 1 only up to round-off, which must not move a body at rest. */
    const aledg_stencil *bdf = &path->clock->bdf;
    const double newest = path->past[0].bodies[at];
    double change = 0;
    for (int i = 1; i < bdf->count; i++)
        change += bdf->weight[i] * (path->past[i].bodies[at] - newest);
    return newest + change;
}

static int fill_level(void *self, int level, aledg_error *error)
{
    aledg_path *path = self;
    return aledg_path_place(path, path->clock->past[level], &path->past[level], error);
}

static int begin(void *self, aledg_error *error)
{
    const aledg_path *path = self;
    const aledg_problem *problem = path->grid->problem;
    double *bodies = path->tried.bodies;
    if (aledg_prescribe_bodies(problem, path->clock->time, bodies, error)) return -1;
    for (int at = 0; at < problem->body_count * ALEDG_BODY_VALUES; at += ALEDG_BODY_VALUES)
        for (int i = at; i < at + ALEDG_BODY_COORDINATES; i++)
            bodies[i + ALEDG_BODY_COORDINATES] =
                path->clock->rate * (bodies[i] - aledg_body_history(path, i));
    return 0;
}

static void accept(void *self)
{
    aledg_path *path = self;
    const aledg_pose oldest = path->past[ALEDG_MAX_LEVELS - 1];
    for (int i = ALEDG_MAX_LEVELS - 1; i > 0; i--) path->past[i] = path->past[i - 1];
    path->past[0] = path->tried;
    path->tried = oldest;
    const int placed = aledg_placed_levels(path->grid->problem);
    if (placed == ALEDG_MAX_LEVELS) return;
    path->tried.position = path->past[placed].position;
    path->past[placed].position = NULL;
}

static void archive_bodies(void *self, aledg_archive *archive)
{
    const aledg_path *path = self;
    for (int i = 0; i < path->clock->known; i++)
        aledg_archive_level(archive, "bodies", i, "dx dy dz angle vx vy vz omega of each body",
                            path->past[i].bodies,
                            path->grid->problem->body_count * ALEDG_BODY_VALUES);
}

aledg_component aledg_path_component(aledg_path *path)
{
    return (aledg_component){.self = path,
                             .fill_level = fill_level,
                             .begin = begin,
                             .accept = accept,
                             .archive = archive_bodies};
}
