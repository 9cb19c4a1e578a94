#include "operator/carry.h"

typedef float real;
typedef aledg_floats lanes;
#include "operator/carry_kernel.h"

void aledg_carry_stage_single(const aledg_carry_stage *stage)
{
    take_stage(stage);
}
