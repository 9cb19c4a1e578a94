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
