/* The cases of a switch that calls a kernel with the points per direction as a literal. */
#ifndef ALEDG_SPACE_SIZES_H
#define ALEDG_SPACE_SIZES_H

/* clang-format off */
#define ALEDG_SIZE(size, kernel, ...) case size: kernel(size, __VA_ARGS__); break;
#define ALEDG_NODE_SIZES(...) \
    ALEDG_SIZE(2, __VA_ARGS__) ALEDG_SIZE(3, __VA_ARGS__) ALEDG_SIZE(4, __VA_ARGS__) \
    ALEDG_SIZE(5, __VA_ARGS__) ALEDG_SIZE(6, __VA_ARGS__) ALEDG_SIZE(7, __VA_ARGS__) \
    ALEDG_SIZE(8, __VA_ARGS__) ALEDG_SIZE(9, __VA_ARGS__) ALEDG_SIZE(10, __VA_ARGS__) \
    ALEDG_SIZE(11, __VA_ARGS__) ALEDG_SIZE(12, __VA_ARGS__) ALEDG_SIZE(13, __VA_ARGS__) \
    ALEDG_SIZE(14, __VA_ARGS__) ALEDG_SIZE(15, __VA_ARGS__) ALEDG_SIZE(16, __VA_ARGS__)
/* clang-format on */

#endif
