/* Pictures by gnuplot. It runs without a shell and opens no file: the script carries the data, and
 * the picture comes back on its standard output. */
#ifndef ALEDG_POST_GNUPLOT_H
#define ALEDG_POST_GNUPLOT_H

#include "base/error.h"

#include <stdio.h>

typedef enum { ALEDG_PNG, ALEDG_SVG, ALEDG_PDF, ALEDG_GIF, ALEDG_TEXT } aledg_picture_format;

typedef struct {
    aledg_picture_format format;
    int width, height;                   /* in pixels, or characters of text; 0: the default */
    int frame_rate;                      /* of a gif, per second */
    const char *title, *xlabel, *ylabel; /* NULL: the default */
} aledg_figure;

/* Starts a script for a figure whose size is set. */
FILE *aledg_gnuplot_begin(const aledg_figure *figure, aledg_error *error);

/* Writes a quoted string in which no character means anything to gnuplot. */
void aledg_gnuplot_quote(FILE *script, const char *text);

/* Writes the line: set SETTING "TEXT". */
void aledg_gnuplot_set(FILE *script, const char *setting, const char *text);

/* With status 0, runs the script and copies the picture to the stream, where a write error stays.
 * Closes the script always, and returns the status of it all. */
int aledg_gnuplot_finish(const aledg_figure *figure, FILE *script, int status, FILE *stream,
                         aledg_error *error);

/* The colours of curves, as 0xRRGGBB; they stay distinct for colour-blind readers. */
enum { ALEDG_COLOURS = 7 };
unsigned aledg_gnuplot_colour(int index);

#endif
