#include "space/tensor.h"

typedef double real;
typedef aledg_doubles lanes;
#include "space/tensor_kernels.h"

const aledg_tensor_kernels aledg_tensor_double = {contract, derive, trace, lift};
