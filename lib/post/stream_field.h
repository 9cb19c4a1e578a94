/* A velocity in a plane, known at the pixels of two canvases, and the curves that follow it. All
 * lengths are in pixels, whose centres are the whole numbers. */
#ifndef ALEDG_POST_STREAM_FIELD_H
#define ALEDG_POST_STREAM_FIELD_H

#include "post/canvas.h"

typedef struct {
    double x, y;
} aledg_spot;

typedef struct {
    const aledg_canvas *component; /* [2], with one window and one size */
    double least;                  /* a slower flow has no direction */
    size_t area;                   /* of the fluid */
} aledg_stream_field;

/* Takes the pixels under the boundaries of `outlined` out of the fluid, so that no curve crosses a
 * wall that is thinner than they. */
aledg_stream_field aledg_stream_field_of(aledg_canvas component[2], const aledg_canvas *outlined);

/* The flow's direction, of length 1. False outside the fluid, or where it rests. */
bool aledg_stream_direction(const aledg_stream_field *field, aledg_spot at, aledg_spot *direction);

/* Moves along the flow, or against it for a negative length. False if it ends there. */
bool aledg_stream_step(const aledg_stream_field *field, double length, aledg_spot *at);

/* Whether the flow turns round a point between this pixel and the three above and to its right. */
bool aledg_stream_has_centre(const aledg_stream_field *field, int x, int y);

/* The angle from one direction to another. */
double aledg_turn_between(aledg_spot from, aledg_spot to);

#endif
