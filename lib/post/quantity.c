/* To its formula every field is a scalar. The flow's come first, so that their indices are fixed.
 */
#include "post/quantity.h"

#include "mesh/isometry.h"

#include <string.h>

enum { SPEED, U, P = U + 3, RESOLUTION, VORTICITY, VORTICITY_X, Q = VORTICITY_X + 3, FIRST_SCALAR };

static const char *const flow_names[FIRST_SCALAR] = {
    "speed",     "u",           "v",           "w",           "p", "resolution",
    "vorticity", "vorticity_x", "vorticity_y", "vorticity_z", "Q"};

/* A hidden field keeps its place under a name that nobody can write, or else is left out. */
static const char **list_names(const aledg_run_file *run, bool keeps_places, aledg_pool *pool)
{
    const char **names = aledg_pool_get(pool, FIRST_SCALAR + run->scalars.count + 1, sizeof *names);
    int count = 0;
    for (int i = 0; names && i < FIRST_SCALAR; i++) {
        const bool is_hidden = aledg_find_name(&run->scalars, flow_names[i]) >= 0;
        if (!is_hidden || keeps_places) names[count++] = is_hidden ? "" : flow_names[i];
    }
    for (int i = 0; names && i < run->scalars.count; i++) names[count++] = run->scalars.name[i];
    return names;
}

const char **aledg_quantity_names(const aledg_run_file *run, aledg_pool *pool)
{
    return list_names(run, false, pool);
}

static void note_needs(aledg_quantity *quantity)
{
    for (int slot = 0, field; (field = aledg_formula_slot(quantity->formula, slot)) >= 0; slot++) {
        quantity->is_derived |= field >= VORTICITY && field <= Q;
        quantity->has_resolution |= field == RESOLUTION;
        if (field - FIRST_SCALAR >= quantity->scalars) quantity->scalars = field - FIRST_SCALAR + 1;
    }
    quantity->is_resolution =
        quantity->has_resolution && strcmp(quantity->text, flow_names[RESOLUTION]) == 0;
}

int aledg_quantity_compile(aledg_quantity *quantity, const char *text, const aledg_run_file *run,
                           aledg_error *error)
{
    aledg_pool pool = {0};
    const aledg_vocabulary names = {.scalars = list_names(run, true, &pool),
                                    .scalar_count = FIRST_SCALAR + run->scalars.count,
                                    .allowed =
                                        ALEDG_USES_TIME | ALEDG_USES_POSITION | ALEDG_USES_SLOTS};
    *quantity = (aledg_quantity){.text = text};
    if (aledg_pool_check(&pool, error) == 0)
        quantity->formula = aledg_formula_compile_with(text, NULL, &names, error);
    aledg_pool_free(&pool);
    note_needs(quantity);
    return quantity->formula ? 0 : -1;
}

/* The vorticity is its z component in 2D, and its magnitude in 3D. */
static double flow_value(const aledg_sample *sample, int field, int dimension)
{
    if (field == SPEED) return aledg_length(sample->velocity);
    if (field < P) return sample->velocity[field - U];
    if (field == P) return sample->pressure;
    if (field == Q) return aledg_q_criterion(sample);
    double vorticity[3];
    aledg_vorticity(sample, vorticity);
    if (field != VORTICITY) return vorticity[field - VORTICITY_X];
    return dimension == 3 ? aledg_length(vorticity) : vorticity[2];
}

static void fill_slot(const aledg_quantity *quantity, aledg_lattice *lattice,
                      const aledg_cell_fields *cell, int field, double *values)
{
    if (field >= FIRST_SCALAR) {
        memcpy(values, aledg_lattice_scalar(lattice, cell, field - FIRST_SCALAR),
               lattice->count * sizeof *values);
        return;
    }
    for (int q = 0; q < lattice->count; q++)
        values[q] = field == RESOLUTION
                        ? quantity->resolution[cell->index]
                        : flow_value(&lattice->sample[q], field, lattice->element.dimension);
}

void aledg_quantity_values(const aledg_quantity *quantity, aledg_lattice *lattice,
                           const aledg_cell_fields *cell, double *values, double *room)
{
    int slots = 0;
    for (int field; (field = aledg_formula_slot(quantity->formula, slots)) >= 0; slots++)
        fill_slot(quantity, lattice, cell, field, room + slots * lattice->count);
    double variables[ALEDG_VARIABLES] = {[ALEDG_T] = quantity->time};
    for (int q = 0; q < lattice->count; q++) {
        memcpy(variables + ALEDG_X, lattice->sample[q].position, 3 * sizeof *variables);
        for (int slot = 0; slot < slots; slot++)
            variables[ALEDG_SLOT + slot] = room[slot * lattice->count + q];
        values[q] = aledg_formula_value(quantity->formula, variables);
    }
}
