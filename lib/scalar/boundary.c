#include "scalar/boundary.h"

#include "base/sampler.h"

/* The faces of one condition, with their points as plain columns for its formula. */
typedef struct aledg_scalar_patch {
    const aledg_formula *formula;
    bool is_influx;
    int faces;
    const aledg_boundary_face **list;
    double *columns[ALEDG_VARIABLES], *values, *changed;
    double *own; /* the column of the scalar itself, or NULL */
    aledg_sampler *sampler;
} patch;

static void locate_unmoved(const aledg_grid *grid, const patch *p)
{
    const aledg_rule *rule = &grid->space.rule;
    for (int at = 0; at < p->faces * grid->space.face_points; at++) {
        const aledg_boundary_face *face = p->list[at / grid->space.face_points];
        const int q = at % grid->space.face_points;
        const double place[2] = {rule->point[q % rule->size], rule->point[q / rule->size]};
        double point[3] = {0}, normal[3];
        aledg_face_place(&grid->placement, grid->placement.unmoved, face->cell, face->face, place,
                         point, normal);
        for (int i = 0; i < 3; i++) p->columns[ALEDG_X0 + i][at] = point[i];
    }
}

static void list_faces(const aledg_scalar_boundary *boundary, int condition, patch *p)
{
    const aledg_conditions *conditions = &boundary->grid->conditions;
    for (const aledg_boundary_face *face = conditions->faces;
         face < conditions->faces + conditions->count; face++) {
        if (face->condition != condition) continue;
        p->list[p->faces++] = face;
        const int at = face->cell / ALEDG_LANES * boundary->grid->layout.faces + face->face;
        if (!p->is_influx) boundary->sign[at][face->cell % ALEDG_LANES] = -1;
    }
}

static int init_patch(aledg_scalar_boundary *boundary, int condition, aledg_pool *pool,
                      aledg_error *error)
{
    const aledg_grid *grid = boundary->grid;
    const aledg_condition *given = &grid->problem->conditions[condition];
    patch *p = &boundary->patches[condition];
    p->is_influx = !given->value[boundary->index];
    p->formula = (p->is_influx ? given->influx : given->value)[boundary->index];
    if (!p->formula) return 0;
    p->list =
        (const aledg_boundary_face **)aledg_pool_get(pool, grid->conditions.count, sizeof(void *));
    if (aledg_pool_check(pool, error)) return -1;
    list_faces(boundary, condition, p);
    const size_t points = (size_t)p->faces * grid->space.face_points;
    for (int v = ALEDG_X; v < ALEDG_VARIABLES; v++) {
        const int scalar = v < ALEDG_SLOT ? -1 : aledg_formula_slot(p->formula, v - ALEDG_SLOT);
        if (v <= ALEDG_NZ || scalar >= 0)
            p->columns[v] = aledg_pool_get(pool, points, sizeof(double));
        if (scalar == boundary->index) p->own = p->columns[v];
    }
    p->values = aledg_pool_get(pool, points, sizeof(double));
    p->changed = aledg_pool_get(pool, points, sizeof(double));
    if (p->own && !boundary->transfer)
        boundary->transfer = aledg_pool_get(pool, grid->layout.boundary_batches,
                                            grid->space.surface_points * sizeof(aledg_doubles));
    if (aledg_pool_check(pool, error)) return -1;
    if (points == 0) return 0;
    locate_unmoved(grid, p);
    const unsigned moving = grid->placement.moves ? ALEDG_USES_POSITION | ALEDG_USES_NORMAL : 0;
    p->sampler = aledg_sampler_create(p->formula, points, (const double *const *)p->columns,
                                      moving | ALEDG_USES_SLOTS, error);
    return p->sampler ? 0 : -1;
}

int aledg_scalar_boundary_init(aledg_scalar_boundary *boundary, aledg_grid *grid, int index,
                               aledg_error *error)
{
    const size_t faces = (size_t)grid->layout.batches * grid->layout.faces,
                 points = (size_t)grid->layout.boundary_batches * grid->space.surface_points;
    *boundary = (aledg_scalar_boundary){
        .grid = grid,
        .index = index,
        .sign = aledg_grid_allocate(grid, faces),
        .value = aledg_grid_allocate(grid, points),
        .influx = aledg_grid_allocate(grid, points),
        .patches = aledg_pool_get(&grid->pool, grid->problem->condition_count, sizeof(patch))};
    if (aledg_pool_check(&grid->pool, error)) return -1;
    for (size_t at = 0; at < faces; at++) boundary->sign[at] = aledg_splat(1);
    for (int c = 0; c < grid->problem->condition_count; c++)
        if (init_patch(boundary, c, &grid->pool, error)) return -1;
    return aledg_projection_init(&boundary->projection, &grid->conditions, index, &grid->placement,
                                 &grid->pool, error);
}

void aledg_scalar_boundary_free(aledg_scalar_boundary *boundary)
{
    aledg_projection_free(&boundary->projection);
    for (int c = 0; boundary->patches && c < boundary->grid->problem->condition_count; c++)
        aledg_sampler_free(boundary->patches[c].sampler);
}

static void read_places(const aledg_boundary_values *places, const patch *p)
{
    const int d = places->placement->space->dimension;
    for (int i = 0; i < d; i++) {
        aledg_read_faces(places, p->faces, p->list, d, i, places->position,
                         p->columns[ALEDG_X + i]);
        aledg_read_faces(places, p->faces, p->list, d, i, places->normal, p->columns[ALEDG_NX + i]);
    }
}

static void read_traces(const aledg_grid *grid, const patch *p, const aledg_doubles *field,
                        double *column)
{
    const aledg_space *space = &grid->space;
    aledg_doubles *trace = aledg_scratch(space, space->surface_points);
    for (int f = 0, traced = -1; f < p->faces; f++) {
        const aledg_boundary_face *face = p->list[f];
        const int batch = face->cell / ALEDG_LANES;
        if (batch != traced) aledg_trace(space, field + (size_t)batch * space->points, trace, NULL);
        traced = batch;
        for (int q = 0; q < space->face_points; q++)
            *column++ = trace[face->face * space->face_points + q][face->cell % ALEDG_LANES];
    }
}

/* The part of the influx that falls as the scalar rises is implicit, so any transfer is stable. */
static void split_off_transfer(const patch *p, size_t points, double time, double change)
{
    aledg_error undefined; /* beyond the values that occur, which is no fault */
    for (size_t q = 0; q < points; q++) p->own[q] += change;
    const bool failed = aledg_sampler_evaluate(p->sampler, time, p->changed, &undefined);
    for (size_t q = 0; q < points; q++) {
        p->changed[q] = failed ? 0 : fmax((p->values[q] - p->changed[q]) / change, 0);
        p->values[q] += p->changed[q] * (p->own[q] - change);
    }
}

int aledg_scalar_boundary_update(const aledg_scalar_boundary *boundary,
                                 const aledg_boundary_values *places, double time, double size,
                                 aledg_error *error)
{
    const aledg_grid *grid = boundary->grid;
    aledg_projection_update(&boundary->projection, time, grid->position);
    for (const patch *p = boundary->patches; p < boundary->patches + grid->problem->condition_count;
         p++) {
        if (!p->sampler) continue;
        read_places(places, p);
        for (int slot = 0; slot < ALEDG_SLOTS && p->columns[ALEDG_SLOT + slot]; slot++)
            read_traces(grid, p, grid->unknowns.scalars[aledg_formula_slot(p->formula, slot)],
                        p->columns[ALEDG_SLOT + slot]);
        if (aledg_sampler_evaluate(p->sampler, time, p->values, error)) return -1;
        aledg_projection_apply(&boundary->projection, (int)(p - boundary->patches), 0,
                               places->from_gauss, grid->space.size, p->values);
        if (p->own) {
            split_off_transfer(p, (size_t)p->faces * grid->space.face_points, time,
                               1e-4 * (size > 1e-100 ? size : 1));
            aledg_write_faces(places, p->faces, p->list, 1, 0, p->changed, boundary->transfer);
        }
        aledg_write_faces(places, p->faces, p->list, 1, 0, p->values,
                          p->is_influx ? boundary->influx : boundary->value);
    }
    return 0;
}
