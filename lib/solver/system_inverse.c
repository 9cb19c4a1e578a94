#include "solver/system_inverse.h"

#include "base/memory.h"
#include "solver/matrix_level.h"
#include "space/field.h"

/* Up to so many cells in 2D, the factors are the quicker. */
enum { MOST_FACTORED_CELLS = 700 };

struct aledg_system_inverse {
    aledg_system system;
    aledg_segregation segregation; /* all zeros in 2D, and without a velocity */
    aledg_doubles *scratch[2];
    bool is_exact;
    int most_functions; /* 0 for all */

    aledg_pool pool;
    aledg_system_field *coarse_fields, component;
    aledg_matrix_level coarse;
    int count;
    aledg_matrix_level *fine; /* the whole, or else the velocity and then each scalar */
};

/* A lone cell has no coarse level: its constant pressure alone would make that singular. */
static bool is_small(const aledg_layout *layout)
{
    return layout->domain->mesh->cells <= (layout->dimension == 2 ? MOST_FACTORED_CELLS : 1);
}

aledg_system_inverse *aledg_system_inverse_create(const aledg_system *system,
                                                  const aledg_segregation *segregation,
                                                  aledg_doubles *const scratch[2], aledg_pool *pool)
{
    aledg_system_inverse *inverse = aledg_pool_get(pool, 1, sizeof *inverse);
    if (!inverse) return NULL;
    *inverse = (aledg_system_inverse){*system, .scratch = {scratch[0], scratch[1]},
                                      .is_exact = is_small(aledg_system_layout(system))};
    if (segregation && aledg_system_layout(system)->dimension == 3)
        inverse->segregation = *segregation;
    return inverse;
}

void aledg_system_inverse_free(aledg_system_inverse *inverse)
{
    if (!inverse) return;
    aledg_matrix_level_free(&inverse->coarse);
    for (int i = 0; i < inverse->count; i++) aledg_matrix_level_free(&inverse->fine[i]);
    aledg_pool_free(&inverse->pool);
    inverse->coarse = (aledg_matrix_level){0};
    inverse->fine = NULL;
    inverse->count = 0;
}

/* Nested dissection in 2D fills in as much again with each doubling of the width. MUMPS keeps its
 * own copy of the entries, with their indices. */
static double factored_bytes(const aledg_layout *layout, double functions, double on_face)
{
    const double entries = functions * functions + 2 * layout->dimension * on_face * on_face;
    return sizeof(float) *
           (6 * entries + 5 * log2((double)layout->domain->mesh->cells) * on_face * on_face);
}

static double exact_bytes(const aledg_space *space, int scalars)
{
    const int d = space->dimension, pressure_on_face = aledg_power(space->size - 1, d - 1);
    return factored_bytes(space->layout,
                          (d + scalars) * space->points + pressure_on_face * (space->size - 1),
                          (d + scalars) * 2 * space->face_points + pressure_on_face);
}

double aledg_system_inverse_bytes(const aledg_space *space, int scalars)
{
    if (is_small(space->layout)) return exact_bytes(space, scalars);
    const int d = space->dimension;
    const double coarse = (d + scalars) * aledg_power(2, d) + 1, on_face = 2 * space->face_points;
    const double sweep = (double)space->points * space->points + 2 * d * on_face * on_face;
    if (d == 2)
        return pow(2.7 + scalars, 2) * sweep * sizeof(float) +
               factored_bytes(space->layout, coarse, coarse);
    return ((1 + scalars) * sweep + 11 * coarse * coarse) * sizeof(float);
}

bool aledg_system_inverse_strengthen(aledg_system_inverse *inverse)
{
    const aledg_system *system = &inverse->system;
    const aledg_space *space = system->fields->geometry->space;
    const aledg_domain *domain = space->layout->domain;
    if (inverse->is_exact || space->dimension > 2) return false;
    const double bytes = exact_bytes(space, system->count - 2) * domain->cells;
    if (aledg_check_growth(domain->comm, bytes, "", &(aledg_error){{0}})) return false;
    aledg_system_inverse_free(inverse);
    return inverse->is_exact = true;
}

void aledg_system_inverse_truncate(aledg_system_inverse *inverse, int functions)
{
    aledg_system_inverse_free(inverse);
    inverse->is_exact = true;
    inverse->most_functions = functions;
}

/* The coarse level is bilinear where neighbours feel slopes, and else constant. */
static void derive_fields(aledg_system_inverse *inverse)
{
    const aledg_system *system = &inverse->system;
    for (int f = 0; f < system->count; f++) {
        inverse->coarse_fields[f] = system->fields[f];
        inverse->coarse_fields[f].functions =
            system->fields[f].layers + (inverse->most_functions ? inverse->most_functions - 2 : 0);
    }
    inverse->component = system->fields[0];
    inverse->component.components = 1;
}

static int add_fine(aledg_system_inverse *inverse, const aledg_system *system, int vectors,
                    aledg_error *error)
{
    return aledg_matrix_level_init(&inverse->fine[inverse->count++], system,
                                   inverse->is_exact ? ALEDG_BY_FACTORS : ALEDG_BY_SWEEPS, vectors,
                                   &inverse->pool, error);
}

static int add_segregated(aledg_system_inverse *inverse, aledg_error *error)
{
    const aledg_system *whole = &inverse->system;
    aledg_system part = {1, &inverse->component, inverse->segregation.apply_to_component,
                         inverse->segregation.self, whole->size};
    if (add_fine(inverse, &part, whole->fields->components, error)) return -1;
    for (int f = 2; f < whole->count; f++) {
        part = (aledg_system){1, whole->fields + f, whole->apply, whole->self, whole->size};
        if (add_fine(inverse, &part, 1, error)) return -1;
    }
    return 0;
}

static bool is_segregated(const aledg_system_inverse *inverse)
{
    return !inverse->is_exact && inverse->segregation.self;
}

static int add_levels(aledg_system_inverse *inverse, aledg_error *error)
{
    const aledg_layout *layout = aledg_system_layout(&inverse->system);
    aledg_system coarse = inverse->system;
    coarse.fields = inverse->coarse_fields =
        aledg_pool_get(&inverse->pool, coarse.count, sizeof *coarse.fields);
    inverse->fine = aledg_pool_get(&inverse->pool, coarse.count, sizeof *inverse->fine);
    if (aledg_agree_on_pool(layout->domain->comm, &inverse->pool, error)) return -1;
    derive_fields(inverse);
    if (!inverse->is_exact &&
        aledg_matrix_level_init(&inverse->coarse, &coarse,
                                layout->dimension == 2 ? ALEDG_BY_FACTORS : ALEDG_BY_AGGREGATES, 1,
                                &inverse->pool, error))
        return -1;
    return is_segregated(inverse)
               ? add_segregated(inverse, error)
               : add_fine(inverse, inverse->most_functions ? &coarse : &inverse->system, 1, error);
}

/* Most of a renewal's cost is its products. In 2D the factors are soon the better choice. */
static aledg_wear new_wear(const aledg_system_inverse *inverse)
{
    const bool is_plane = aledg_system_layout(&inverse->system)->dimension == 2;
    return (aledg_wear){
        .cost = is_plane ? 35 : 90, .most_pace = is_plane ? 40 : 200, .is_fresh = true};
}

int aledg_system_inverse_renew(aledg_system_inverse *inverse, aledg_wear *wear, aledg_error *error)
{
    if (!inverse->fine && add_levels(inverse, error)) {
        aledg_system_inverse_free(inverse);
        return -1;
    }
    derive_fields(inverse);
    int status =
        inverse->is_exact ? 0 : aledg_matrix_level_renew(&inverse->coarse, inverse->scratch, error);
    if (is_segregated(inverse)) inverse->segregation.prepare(inverse->segregation.self);
    for (int i = 0; i < inverse->count && status == 0; i++)
        status = aledg_matrix_level_renew(&inverse->fine[i], inverse->scratch, error);
    *wear = status ? (aledg_wear){0} : new_wear(inverse);
    return status;
}

static void add_fields(const aledg_system *system, double factor, const aledg_doubles *in,
                       aledg_doubles *out)
{
    const int batches = aledg_system_layout(system)->batches;
    for (const aledg_system_field *f = system->fields; f < system->fields + system->count; f++)
        aledg_update(batches * f->stride, factor, in + f->start, 1, out + f->start);
}

static void solve_fine(const aledg_system_inverse *inverse, aledg_doubles *vector)
{
    const aledg_geometry *geometry = inverse->system.fields->geometry;
    const aledg_vectors velocity =
        aledg_vectors_of(geometry->space->layout, geometry->space->points, vector);
    if (is_segregated(inverse)) {
        inverse->segregation.relax_pressure(inverse->segregation.self, vector);
        aledg_to_polar(&geometry->polar, velocity);
    }
    for (int i = 0; i < inverse->count; i++)
        aledg_matrix_level_solve(&inverse->fine[i], vector, vector);
    if (is_segregated(inverse)) aledg_from_polar(&geometry->polar, velocity);
}

void aledg_system_inverse_apply(const aledg_system_inverse *inverse, aledg_doubles *vector)
{
    const aledg_system *system = &inverse->system;
    aledg_doubles *smooth = inverse->scratch[0], *product = inverse->scratch[1];
    if (!inverse->is_exact) {
        aledg_zero(system->size, smooth);
        aledg_matrix_level_solve(&inverse->coarse, vector, smooth);
        system->apply(system->self, smooth, product);
        add_fields(system, -1, product, vector);
    }
    solve_fine(inverse, vector);
    if (!inverse->is_exact) add_fields(system, 1, smooth, vector);
}
