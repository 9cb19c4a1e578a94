/* The approximate inverse of the steady solver's products. Fields that act on each other form a
 * group with one matrix. What only acts one way, as the flow on a dye, is left to GMRES. */
#include "steady/private.h"

#include "base/parallel.h"

/* reach[i][j]: whether part j acts on part i, by however many others. */
static void find_reach(const aledg_steady *steady, bool *reach)
{
    const aledg_problem *problem = steady->problem;
    const int n = steady->count, first = ALEDG_FIRST_SCALAR_PART;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            bool acts = i == j || j < first;
            for (int c = 0; !acts && i < first && c < 3; c++)
                acts = aledg_formula_uses_scalar(problem->force[c], j - first);
            reach[i * n + j] =
                acts || (i >= first && aledg_scalar_depends_on(problem, i - first, j - first));
        }
    for (int k = 0; k < n; k++)
        for (int at = 0; at < n * n; at++)
            reach[at] |= reach[at / n * n + k] && reach[k * n + at % n];
}

/* The group of a part, unless an earlier one has it. The groups' fields follow each other. */
static void add_group(aledg_steady *steady, const bool *reach, int leader,
                      aledg_doubles *const scratch[2])
{
    aledg_steady_inverse *inverse = &steady->inverse;
    const int n = steady->count;
    int first = 0;
    for (int p = 0; p < n; p++) first += steady->parts[p].field != NULL;
    if (steady->parts[leader].field) return;
    aledg_system system = {0, inverse->fields + first, aledg_steady_product, steady, steady->size};
    for (int p = leader; p < n; p++) {
        aledg_steady_part *part = &steady->parts[p];
        if (!reach[p * n + leader] || !reach[leader * n + p]) continue;
        part->field = inverse->fields + first + system.count++;
        *part->field = aledg_system_field_of(part->geometry, part->components, 2, part->start);
    }
    aledg_segregation segregation = {0};
    if (leader == ALEDG_VELOCITY_PART)
        segregation = aledg_flow_segregation(steady->flow, &inverse->point);
    inverse->groups[inverse->count++] =
        aledg_system_inverse_create(&system, &segregation, scratch, &steady->grid->pool);
}

void aledg_inverse_init(aledg_steady *steady)
{
    aledg_grid *grid = steady->grid;
    const int n = steady->count;
    steady->inverse = (aledg_steady_inverse){
        .fields = aledg_pool_get(&grid->pool, n, sizeof(aledg_system_field)),
        .groups = (aledg_system_inverse **)aledg_pool_get(&grid->pool, n, sizeof(void *)),
        .point = {.velocity = steady->x}};
    aledg_doubles *const scratch[2] = {aledg_grid_allocate(grid, steady->size),
                                       aledg_grid_allocate(grid, steady->size)};
    bool *reach = aledg_pool_get(&grid->pool, n, n * sizeof *reach);
    if (grid->pool.refused > 0) return;
    find_reach(steady, reach);
    for (int p = 0; p < n; p++) add_group(steady, reach, p, scratch);
}

void aledg_inverse_free(const aledg_steady *steady)
{
    for (int g = 0; g < steady->inverse.count; g++)
        aledg_system_inverse_free(steady->inverse.groups[g]);
}

static void choose_units(const aledg_steady *steady, double rate)
{
    const double width = aledg_usual_cell_width(steady);
    const double speed = steady->parts[ALEDG_VELOCITY_PART].scale;
    aledg_describe_flow_fields(steady->flow, speed, width, rate, steady->inverse.fields);
    for (int p = ALEDG_FIRST_SCALAR_PART; p < steady->count; p++) {
        const double diffusivity =
            steady->problem->scalars[p - ALEDG_FIRST_SCALAR_PART].diffusivity;
        aledg_system_field *field = steady->parts[p].field;
        field->size = steady->parts[p].scale;
        field->term = field->size * pow(width, steady->grid->space.dimension - 1) *
                      (speed + diffusivity / width + rate * width);
    }
}

int aledg_inverse_renew(aledg_steady *steady, double rate, aledg_error *error)
{
    aledg_steady_inverse *inverse = &steady->inverse;
    inverse->point.rate = rate;
    if (aledg_steady_linearize(steady, true, rate, error)) return -1;
    choose_units(steady, rate);
    int status = 0;
    for (int g = 0; g < inverse->count && status == 0; g++)
        status = aledg_system_inverse_renew(inverse->groups[g], &inverse->wear, error);
    return steady->status ? aledg_fail(error, "%s", steady->failure.message) : status;
}

bool aledg_inverse_strengthen(const aledg_steady *steady)
{
    bool has_changed = false;
    for (int g = 0; g < steady->inverse.count; g++)
        has_changed |= aledg_system_inverse_strengthen(steady->inverse.groups[g]);
    return has_changed;
}

void aledg_inverse_apply(const aledg_steady *steady, aledg_doubles *vector)
{
    for (int g = 0; g < steady->inverse.count; g++)
        aledg_system_inverse_apply(steady->inverse.groups[g], vector);
    aledg_hold_levels(steady, vector);
}
