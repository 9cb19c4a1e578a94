/* Mending tangled cells. */
#include "boxes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return import_boxes(data, size, true);
}
