#include "operator/carry.h"

#include "space/field.h"

void aledg_carrier_init(aledg_carrier *carrier, const aledg_space *space, bool moves,
                        aledg_pool *pool)
{
    const int times = moves ? ALEDG_CARRIER_TIMES : 1;
    *carrier = (aledg_carrier){
        .space = space,
        .flux = aledg_layout_allocate(space->layout, aledg_carrier_size(space), pool),
        .inverse_mass = aledg_layout_allocate(space->layout, space->points * times, pool),
        .mass_times = times};
    const aledg_rule ends = aledg_lobatto(2);
    aledg_lagrange_matrices(&space->rule, &space->rule, NULL, carrier->slope);
    aledg_lagrange_matrices(&space->rule, &ends, carrier->ends, NULL);
}

void aledg_cargo_init(aledg_cargo *cargo, const aledg_space *space, int most_fields,
                      aledg_pool *pool, aledg_pool *passing)
{
    const aledg_layout *layout = space->layout;
    const size_t faces = (size_t)layout->boundary_batches * layout->faces,
                 traces = faces * space->face_points * most_fields;
    *cargo =
        (aledg_cargo){.values = aledg_layout_allocate(layout, space->points * most_fields, pool),
                      .own = aledg_pool_get(pool, faces, ALEDG_REGISTER_BYTES),
                      .mean = aledg_pool_get(pool, faces, ALEDG_REGISTER_BYTES)};
    cargo->stage = aledg_layout_allocate(layout, space->points * most_fields, passing);
    cargo->value = aledg_pool_get(passing, traces, ALEDG_REGISTER_BYTES);
    cargo->drift = aledg_pool_get(passing, traces, ALEDG_REGISTER_BYTES);
}

static void clear_batch(void *array, size_t batch, size_t registers)
{
    aledg_zero(registers, (aledg_words *)array + batch * registers);
}

void aledg_carry_clear_last(const aledg_carrier *carrier, const aledg_cargo *cargo)
{
    const aledg_space *space = carrier->space;
    const int last = space->layout->batches - 1;
    if (last < 0) return;
    clear_batch(carrier->flux, last, aledg_carrier_size(space));
    clear_batch(carrier->inverse_mass, last, (size_t)space->points * carrier->mass_times);
    const int index = space->layout->boundary_index[last];
    if (index < 0) return;
    clear_batch(cargo->value, index, (size_t)cargo->fields * space->surface_points);
    clear_batch(cargo->drift, index, (size_t)cargo->fields * space->surface_points);
}

/* A fit from below, within 8 %, to the upwind operator's eigenvalues for degrees 1 to 15. */
double aledg_substep_limit(int degree)
{
    return (2.15 - 0.5 / (degree + 1)) * pow(degree + 1, -1.7);
}

/* Kraaijevanger's method of four stages and third order. For the upwind operator it takes a third
 * longer steps than the classical one, and each stage can overwrite the last. */
void aledg_carry(const aledg_carrier *carrier, const aledg_cargo *cargo, int substeps)
{
    aledg_require(substeps >= 1 && cargo->fields <= ALEDG_TRACE_FIELDS);
    static const double reach[4] = {0, 0.5, 1, 0.5};
    const bool is_single = carrier->space->layout->precision == ALEDG_SINGLE;
    for (int substep = 0; substep < substeps; substep++)
        for (int s = 0; s < 4; s++) {
            const aledg_carry_stage stage = {.carrier = carrier,
                                             .cargo = cargo,
                                             .in = s == 0 ? cargo->values : cargo->stage,
                                             .out = s == 3 ? cargo->values : cargo->stage,
                                             .time = (substep + reach[s]) / substeps,
                                             .length = 0.5 / substeps,
                                             .keep = s == 2 ? 2.0 / 3 : 0};
            (is_single ? aledg_carry_stage_single : aledg_carry_stage_double)(&stage);
        }
}
