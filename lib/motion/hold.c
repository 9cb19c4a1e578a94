#include "motion/hold.h"

#include "base/parallel.h"
#include "space/field.h"

#include <string.h>

static int displace(aledg_path *path, const double *from, double later, double *bodies,
                    aledg_doubles *displacement, aledg_error *error)
{
    const double time = path->clock->time + later;
    if (aledg_prescribe_bodies(path->grid->problem, time, bodies, error)) return -1;
    aledg_coast_bodies(&path->free, from, later, bodies);
    return aledg_motion_displace(&path->motion, time, bodies, displacement, error);
}

static double largest_gap(const aledg_grid *grid, const aledg_doubles *a, const aledg_doubles *b)
{
    aledg_doubles largest = {0};
    for (size_t at = 0; at < grid->size; at++)
        largest = aledg_larger(largest, aledg_larger(a[at] - b[at], b[at] - a[at]));
    return aledg_max(grid->comm, aledg_lane_max(largest));
}

/* Nothing gives a steady problem a unit of time, so the instant is that in which the mesh moves by
 * a small part of a cell. The difference is one-sided and of the second order. */
static int differentiate(aledg_path *path, const double *from, aledg_error *error)
{
    const aledg_grid *grid = path->grid;
    const int count = grid->problem->body_count * ALEDG_BODY_VALUES;
    const aledg_doubles *now = path->tried.position;
    double *soon = path->earlier_bodies, *later = soon + count, *bodies = path->tried.bodies;
    double instant = 1e-6 * aledg_time_scale(grid->problem);
    if (displace(path, from, instant, soon, grid->work[0], error)) return -1;
    const double moved = largest_gap(grid, grid->work[0], now);
    if (moved > 0) instant *= fmin(1e-5 * aledg_mean_cell_width(grid) / moved, 1e3);
    if (displace(path, from, instant, soon, grid->work[0], error) ||
        displace(path, from, 2 * instant, later, grid->work[1], error))
        return -1;
    for (size_t at = 0; at < grid->size; at++)
        grid->velocity[at] =
            (2 * (grid->work[0][at] - now[at]) - (grid->work[1][at] - now[at]) / 2) / instant;
    for (int at = 0; at < count; at += ALEDG_BODY_VALUES)
        for (int i = at; i < at + ALEDG_BODY_COORDINATES; i++)
            bodies[i + ALEDG_BODY_COORDINATES] =
                (2 * (soon[i] - bodies[i]) - (later[i] - bodies[i]) / 2) / instant;
    return 0;
}

int aledg_path_hold(aledg_path *path, const double *bodies, aledg_error *error)
{
    aledg_grid *grid = path->grid;
    aledg_doubles *position = path->tried.position;
    if (!grid->placement.moves) return 0;
    if (displace(path, bodies, 0, path->tried.bodies, position, error) ||
        differentiate(path, bodies, error))
        return -1;
    aledg_update(grid->size, 1, grid->placement.unmoved, 1, position);
    return aledg_grid_move(grid, path->clock->time, position, error);
}

void aledg_path_repeat(aledg_path *path)
{
    aledg_grid *grid = path->grid;
    if (!grid->placement.moves) return;
    aledg_copy(grid->size, path->past[0].position, path->tried.position);
    memcpy(path->tried.bodies, path->past[0].bodies,
           grid->problem->body_count * ALEDG_BODY_VALUES * sizeof(double));
}
