/* A mesh that the Exodus reader accepts must be valid. */
#include "fuzz.h"

#include "file/exodus.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size >= 4 && memcmp(data, "\211HDF", 4) == 0) return 0; /* That would test libhdf5. */
    aledg_error error = {""};
    require_sound(aledg_exodus_load(file_with(data, size), &without_mending, &error), &error);
    return 0;
}
