#include "operator/carry.h"

typedef double real;
typedef aledg_doubles lanes;
#include "operator/carry_kernel.h"

void aledg_carry_stage_double(const aledg_carry_stage *stage)
{
    take_stage(stage);
}
