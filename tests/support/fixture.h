/* A specimen in the library's own layout, and the way between plain fields and registers. */
#ifndef ALEDG_TESTS_FIXTURE_H
#define ALEDG_TESTS_FIXTURE_H

#include "operator/helmholtz.h"
#include "space/field.h"
#include "support/reference.h"
#include "support/unit.h"

typedef struct {
    specimen plain;
    aledg_pool *pool; /* the specimen's */
    int dimension;
    aledg_domain domain;
    aledg_layout layout, floats;
    aledg_space space, pressure_space;
    aledg_geometry geometry, pressure_geometry;
    aledg_mirrors mirrors;
    aledg_doubles *position;
    int velocity_size, pressure_size; /* registers per batch */
} fixture;

typedef void fixture_check(fixture *f);

/* These, and all below that return a number, are collective. */
void check_on(const specimen_plan *plan, fixture_check *check);

/* At low degrees: one and two periodic cells, many batches with and without spare lanes, and cells
 * in order. The boundaries take the given kinds. */
void check_on_odd_meshes(unsigned kinds, fixture_check *check);

/* On those, and at every degree in 2D and 3D on a few cells, with all kinds of boundary. */
void check_everywhere(fixture_check *check);

/* Where "every degree" ends. It is low on several ranks: what they add is the same at any degree.
 */
int highest_degree(void);

/* The mesh's nodes interpolated at the velocity's points, as a plain field. */
double *plain_position(fixture *f);

plain_field noisy_velocity(fixture *f);
plain_field noisy_pressure(fixture *f);

/* `size` counts the values of a cell. */
aledg_doubles *new_field(fixture *f, int size);
aledg_doubles *noisy_field(fixture *f, int size);
aledg_doubles *uniform_field(fixture *f, int size, double value);
aledg_doubles *copy_field(fixture *f, int size, const aledg_doubles *field);
aledg_doubles *pack_cells(fixture *f, int size, const double *plain);
aledg_doubles *pack_field(fixture *f, plain_field field);
aledg_doubles *pack_boundary(fixture *f, int size, const double *plain);

/* A new field with the product. */
aledg_doubles *product_of(fixture *f, aledg_operator matrix, const aledg_doubles *in);

/* The largest magnitude, and the dot product. */
double field_max(const fixture *f, int size, const aledg_doubles *field);
double field_dot(const fixture *f, int size, const aledg_doubles *a, const aledg_doubles *b);

/* The largest difference in any lane, spare ones too, relative to the largest expected value. */
double field_mismatch(fixture *f, int size, const aledg_doubles *actual,
                      const aledg_doubles *expected);

/* The same against factor times a plain field. */
double mismatch(fixture *f, int size, const aledg_doubles *actual, double factor,
                const double *expected);

/* (a, A b) - (A a, b) for noise a and b, relative to the geometric mean of (a, A a) and (b, A b).
 * That is NaN or infinite unless both are positive. */
double asymmetry(fixture *f, aledg_operator matrix);

/* Without given values. */
aledg_helmholtz velocity_helmholtz(const fixture *f, double mass_factor, double diffusivity);
aledg_helmholtz pressure_helmholtz(const fixture *f, double mass_factor);

#endif
