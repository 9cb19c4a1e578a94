#include "file/classic.h"

#include <errno.h>
#include <netcdf.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { DIMENSION_LIST = 10, VARIABLE_LIST = 11, ATTRIBUTE_LIST = 12 };

/* Sizes saturate here, far above any file's length, so that sums of them cannot overflow. */
#define HUGE_SIZE (UINT64_C(1) << 60)

/* After the first fault, every read gives 0. */
typedef struct {
    FILE *file;
    uint64_t length, position;
    int count_width, offset_width;
    bool bad;
} cursor;

typedef struct {
    uint64_t begin, rows, row_size;
    bool is_record;
} placement;

static uint64_t product(uint64_t a, uint64_t b)
{
    return a > 0 && b > HUGE_SIZE / a ? HUGE_SIZE : a * b;
}

static uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static uint64_t padded(uint64_t size)
{
    return (size + 3) / 4 * 4;
}

static uint64_t require(cursor *in, bool condition, uint64_t value)
{
    if (!condition) in->bad = true;
    return in->bad ? 0 : value;
}

static uint64_t read_number(cursor *in, int width)
{
    uint64_t value = 0;
    for (int i = 0; i < width && !in->bad; i++, in->position++) {
        const int byte = getc(in->file);
        value = value << 8 | require(in, byte != EOF, (uint64_t)byte);
    }
    return require(in, value < HUGE_SIZE, value);
}

/* A count of things in the header that take at least `size` bytes each. */
static uint64_t read_count(cursor *in, uint64_t size)
{
    const uint64_t count = read_number(in, in->count_width);
    return require(in, in->position + product(count, size) <= in->length, count);
}

static void skip(cursor *in, uint64_t size)
{
    in->position += padded(size);
    require(in, fseeko(in->file, (off_t)in->position, SEEK_SET) == 0, 0);
}

static void skip_name(cursor *in)
{
    const uint64_t size = read_count(in, 1);
    skip(in, require(in, size > 0 && size <= NC_MAX_NAME, size));
}

static uint64_t read_list(cursor *in, uint64_t expected_tag)
{
    const uint64_t tag = read_number(in, 4), count = read_count(in, 12);
    return require(in, tag == expected_tag || (tag == 0 && count == 0), count);
}

static uint64_t read_type_size(cursor *in)
{
    static const uint64_t sizes[NC_UINT64 + 1] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    const uint64_t type = read_number(in, 4);
    return sizes[require(in, type >= NC_BYTE && type <= NC_UINT64, type)];
}

static void skip_attributes(cursor *in)
{
    for (uint64_t left = read_list(in, ATTRIBUTE_LIST); left > 0 && !in->bad; left--) {
        skip_name(in);
        const uint64_t size = read_type_size(in);
        skip(in, size * read_count(in, size));
    }
}

static placement read_variable(cursor *in, const uint64_t *lengths, uint64_t dimensions)
{
    placement place = {.rows = 1, .row_size = 1};
    skip_name(in);
    const uint64_t rank = read_count(in, 4);
    require(in, rank <= NC_MAX_VAR_DIMS, 0);
    for (uint64_t i = 0; i < rank && !in->bad; i++) {
        const uint64_t id = read_number(in, in->count_width);
        const uint64_t length = id < dimensions ? lengths[id] : require(in, false, 0);
        if (i == 0)
            place.rows = length;
        else
            place.row_size = product(place.row_size, length);
    }
    place.is_record = place.rows == 0;
    skip_attributes(in);
    place.row_size = product(place.row_size, read_type_size(in));
    skip(in, (uint64_t)in->count_width); /* the size again, which may have overflowed */
    place.begin = read_number(in, in->offset_width);
    require(in, place.row_size > 0 && product(place.rows + 1, place.row_size) < HUGE_SIZE, 0);
    return place;
}

static uint64_t rows_within(const placement *place, uint64_t stride, uint64_t length)
{
    const uint64_t first_end = place->begin + place->row_size;
    return first_end > length || stride == 0 ? 0 : (length - first_end) / stride + 1;
}

static uint64_t whole_records(const placement *places, size_t count, uint64_t claimed,
                              uint64_t length)
{
    uint64_t stride = 0, members = 0;
    for (size_t i = 0; i < count; i++) {
        if (!places[i].is_record) continue;
        stride = smaller(stride + padded(places[i].row_size), HUGE_SIZE);
        members++;
    }
    for (size_t i = 0; i < count; i++) {
        if (!places[i].is_record) continue;
        const uint64_t step = members == 1 ? places[i].row_size : stride; /* alone: no padding */
        claimed = smaller(claimed, rows_within(&places[i], step, length));
    }
    return claimed;
}

static uint64_t room_before_data(const placement *places, size_t count, uint64_t header_end)
{
    uint64_t first = HUGE_SIZE;
    for (size_t i = 0; i < count; i++) first = smaller(first, places[i].begin);
    return first > header_end ? first - header_end : 0;
}

static int walk_header(cursor *in, aledg_pool *pool, aledg_classic_extent *extent,
                       aledg_error *error)
{
    const uint64_t version = read_number(in, 4) & 0xff;
    in->count_width = version == 5 ? 8 : 4;
    in->offset_width = version == 1 ? 4 : 8;
    const uint64_t claimed = read_number(in, in->count_width);
    const uint64_t dimensions = read_list(in, DIMENSION_LIST);
    uint64_t *lengths = aledg_pool_get(pool, dimensions, sizeof *lengths);
    if (aledg_pool_check(pool, error)) return -1;
    for (uint64_t i = 0; i < dimensions && !in->bad; i++) {
        skip_name(in);
        lengths[i] = read_number(in, in->count_width);
    }
    skip_attributes(in);
    const size_t count = read_list(in, VARIABLE_LIST);
    placement *places = aledg_pool_get(pool, count, sizeof *places);
    *extent = (aledg_classic_extent){count, aledg_pool_get(pool, count, sizeof *extent->rows), 0};
    if (aledg_pool_check(pool, error)) return -1;
    for (size_t i = 0; i < count && !in->bad; i++)
        places[i] = read_variable(in, lengths, dimensions);
    if (in->bad) return aledg_fail(error, "the file is cut short or damaged in its netCDF header");

    const uint64_t records = whole_records(places, count, claimed, in->length);
    for (size_t i = 0; i < count; i++) {
        const uint64_t rows = rows_within(&places[i], places[i].row_size, in->length);
        extent->rows[i] = places[i].is_record ? records : smaller(rows, places[i].rows);
    }
    extent->header_room = room_before_data(places, count, in->position);
    return 0;
}

int aledg_classic_measure(const char *path, aledg_pool *pool, aledg_classic_extent *extent,
                          aledg_error *error)
{
    cursor in = {.file = fopen(path, "rb")};
    if (!in.file) return aledg_fail(error, "cannot open: %s", strerror(errno));
    struct stat about;
    if (fstat(fileno(in.file), &about) == 0) in.length = (uint64_t)about.st_size;
    const int status = walk_header(&in, pool, extent, error);
    (void)fclose(in.file);
    return status;
}
