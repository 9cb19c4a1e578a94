/* The linear solves. The inverse is applied from the left, so GMRES sees the error of each field in
 * its own unit, and not a residual in which the thinnest cells outweigh all others. */
#include "steady/private.h"

#include "space/field.h"

static void apply(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    aledg_steady *steady = self;
    aledg_steady_product(steady, in, out);
    aledg_inverse_apply(steady, out);
    steady->iterations++;
}

static void weigh(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_steady *steady = self;
    for (const aledg_steady_part *part = steady->parts; part < steady->parts + steady->count;
         part++)
        aledg_update(part->size, pow(part->scale, -2), in + part->start, 0, out + part->start);
}

aledg_gmres_system aledg_steady_krylov(aledg_steady *steady, aledg_linear_map map)
{
    return (aledg_gmres_system){.comm = steady->grid->comm,
                                .size = steady->size,
                                .self = steady,
                                .apply = map,
                                .weigh = weigh,
                                .work = steady->krylov,
                                .restart = aledg_steady_restart(steady->grid->space.dimension)};
}

int aledg_steady_solve(aledg_steady *steady, double reduction, aledg_doubles *change,
                       aledg_error *error)
{
    const aledg_gmres_system system = aledg_steady_krylov(steady, apply);
    const double points = (double)steady->grid->domain.mesh->cells * steady->grid->space.points;
    const aledg_tolerance goal = {"linear", reduction, 1e-13 * sqrt(points),
                                  aledg_wear_patience(&steady->inverse.wear, reduction)};
    const int before = steady->iterations;
    aledg_zero(steady->size, change);
    const int status = aledg_gmres(&system, &goal, steady->right_side, change, error);
    aledg_wear_note(&steady->inverse.wear, steady->iterations - before, reduction);
    if (steady->status) return aledg_fail(error, "%s", steady->failure.message);
    return status < 0 ? -1 : 0;
}
