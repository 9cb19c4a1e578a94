/* What the operators have in common. Each computes the weak form: the integrals against every test
 * function, summed with the neighbours' contributions. */
#ifndef ALEDG_OPERATOR_OPERATOR_H
#define ALEDG_OPERATOR_OPERATOR_H

#include "space/geometry.h"

/* A boundary only supplies the outside state, by the mirror principle: a lane without a neighbour
 * sees its own trace times a sign, plus twice the given value. All arrays are [batch][face].
 *
 * Given values are [boundary batch][component][face][point], and zero in the other lanes. */
typedef struct {
    aledg_doubles *velocity_sign; /* -1 where the velocity is given, else 1 */
    aledg_doubles *pressure_sign; /* -1 where the pressure is given, else 1 */
    aledg_doubles *slip;          /* 1 where only the normal velocity is given; NULL if nowhere */
    aledg_doubles *open;          /* 1 where entering fluid is like that inside; NULL if nowhere */
} aledg_mirrors;

/* A batch's given values, or NULL if it has none. */
static inline const void *aledg_given(const aledg_layout *layout, int batch, int size,
                                      const void *values)
{
    return values && layout->boundary_index[batch] >= 0
               ? (const aledg_words *)values + (size_t)layout->boundary_index[batch] * size
               : NULL;
}

/* Vector updates that ride in an operator's loop while the batch is in cache. `before` runs ahead
 * of the first read of the batch's input. `after` gets its product, and may change both. */
typedef struct {
    void (*before)(void *context, int batch);
    void (*after)(void *context, int batch, void *product);
    void *context;
} aledg_hooks;

/* Collective. `out` may be NULL if `after` takes the product. Hooks may be NULL. */
typedef struct {
    void (*apply)(const void *self, const void *in, void *out, const aledg_hooks *hooks);
    const void *self;
    size_t batch_size; /* registers of a vector per batch */
} aledg_operator;

/* out += factor A in */
void aledg_apply_and_add(aledg_operator matrix, double factor, const aledg_doubles *in,
                         aledg_doubles *out);

/* residual = factor M source - A x. With no geometry, `residual` holds the right side on entry. */
void aledg_residual(aledg_operator matrix, const aledg_geometry *geometry, double factor,
                    const aledg_doubles *source, const aledg_doubles *x, aledg_doubles *residual);

static inline void aledg_before(const aledg_hooks *hooks, int batch)
{
    if (hooks && hooks->before) hooks->before(hooks->context, batch);
}

static inline void aledg_after(const aledg_hooks *hooks, int batch, void *product)
{
    if (hooks && hooks->after) hooks->after(hooks->context, batch, product);
}

#endif
