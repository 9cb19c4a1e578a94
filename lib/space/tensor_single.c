#include "space/tensor.h"

typedef float real;
typedef aledg_floats lanes;
#include "space/tensor_kernels.h"

const aledg_tensor_kernels aledg_tensor_single = {contract, derive, trace, lift};
