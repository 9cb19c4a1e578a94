/* From the points of a cell to its faces and back, along the one axis across each face. */
#include "operator/stress_stages.h"

#include "space/sizes.h"

ALEDG_KERNEL void trace_lines(int n, const aledg_space *space, const aledg_doubles *restrict stress,
                              aledg_doubles *restrict flux)
{
    const double *restrict end = space->weighted_end;
    const int lines = space->face_points;
    for (int stride = 1; stride <= lines; stride *= n, stress += n * lines, flux += lines)
        for (int outer = 0; outer < n * lines; outer += n * stride)
            for (int first = outer; first < outer + stride; first++, flux++) {
                aledg_doubles near = {0}, far = {0};
                ALEDG_UNROLL
                for (int r = 0; r < n; r++) {
                    near -= end[n - 1 - r] * stress[first + r * stride];
                    far += end[r] * stress[first + r * stride];
                }
                flux[0] = near;
                flux[lines] = far;
            }
}

ALEDG_KERNEL void lift_lines(int n, const aledg_space *space, const aledg_doubles *restrict jump,
                             aledg_doubles *restrict gradient)
{
    const double *restrict end = space->weighted_end;
    const int lines = space->face_points;
    for (int stride = 1; stride <= lines; stride *= n, gradient += n * lines, jump += lines)
        for (int outer = 0; outer < n * lines; outer += n * stride)
            for (int first = outer; first < outer + stride; first++, jump++) {
                ALEDG_UNROLL
                for (int r = 0; r < n; r++)
                    gradient[first + r * stride] = end[r] * jump[lines] - end[n - 1 - r] * jump[0];
            }
}

void aledg_trace_stress(const aledg_space *space, const aledg_doubles *stress, aledg_doubles *flux)
{
    switch (space->size) {
        ALEDG_NODE_SIZES(trace_lines, space, stress, flux)
    default:
        __builtin_trap();
    }
}

void aledg_lift_to_gradient(const aledg_space *space, const aledg_doubles *jump,
                            aledg_doubles *gradient)
{
    switch (space->size) {
        ALEDG_NODE_SIZES(lift_lines, space, jump, gradient)
    default:
        __builtin_trap();
    }
}
