#include "operator/operator.h"

#include "space/field.h"

typedef struct {
    size_t batch_size;
    double factor;
    aledg_doubles *out;
} accumulation;

static void accumulate(void *context, int batch, void *product)
{
    const accumulation *sum = context;
    aledg_update(sum->batch_size, sum->factor, product, 1, sum->out + batch * sum->batch_size);
}

void aledg_apply_and_add(aledg_operator matrix, double factor, const aledg_doubles *in,
                         aledg_doubles *out)
{
    accumulation sum = {matrix.batch_size, factor, out};
    matrix.apply(matrix.self, in, NULL, &(aledg_hooks){.after = accumulate, .context = &sum});
}

typedef struct {
    size_t batch_size;
    const aledg_geometry *geometry;
    double factor;
    const aledg_doubles *source;
    aledg_doubles *residual;
} residual_terms;

static void subtract_product(void *context, int batch, void *result)
{
    const residual_terms *terms = context;
    const aledg_doubles *product = result;
    aledg_doubles *residual = terms->residual + batch * terms->batch_size;
    if (!terms->geometry) {
        aledg_update(terms->batch_size, -1, product, 1, residual);
        return;
    }
    const size_t points = terms->geometry->space->points;
    const aledg_doubles *mass = terms->geometry->mass + batch * points;
    const aledg_doubles *source = terms->source + batch * terms->batch_size;
    const double factor = terms->factor;
    for (size_t first = 0; first < terms->batch_size; first += points)
        for (size_t q = 0; q < points; q++)
            residual[first + q] = factor * mass[q] * source[first + q] - product[first + q];
}

void aledg_residual(aledg_operator matrix, const aledg_geometry *geometry, double factor,
                    const aledg_doubles *source, const aledg_doubles *x, aledg_doubles *residual)
{
    residual_terms terms = {matrix.batch_size, geometry, factor, source, residual};
    matrix.apply(matrix.self, x, NULL,
                 &(aledg_hooks){.after = subtract_product, .context = &terms});
}
