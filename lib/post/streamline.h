/* One streamline after another, each of which keeps its distance from those before. */
#ifndef ALEDG_POST_STREAMLINE_H
#define ALEDG_POST_STREAMLINE_H

#include "base/pool.h"
#include "post/stream_field.h"

typedef struct {
    aledg_spot spot;
    double turn; /* of the direction, from the seed on */
} aledg_line_point;

typedef struct {
    const aledg_stream_field *field;
    double spacing;

    /* The line last traced, in the direction of the flow, with points a pixel apart */
    aledg_line_point *point;
    int count;
    bool is_closed;

    int most;               /* points on either side of a seed */
    aledg_line_point *seed; /* amid the room for them */
    int columns, rows;
    unsigned char *crowding; /* [row][column], in squares of a small part of the spacing */
} aledg_tracer;

/* Check the pool afterwards. */
aledg_tracer aledg_tracer_of(const aledg_stream_field *field, double spacing, aledg_pool *pool);

/* Whether the kept lines leave room for a seed here. */
bool aledg_tracer_has_room(const aledg_tracer *tracer, aledg_spot seed);

/* Follows the flow both ways, until the line ends, closes, or comes near to itself or a kept one.
 */
void aledg_trace_line(aledg_tracer *tracer, aledg_spot seed);

void aledg_keep_line(aledg_tracer *tracer);

#endif
