/* Words and numbers of an MSH file. The first failure sticks, and later reads give 0. */
#ifndef ALEDG_MESH_GMSH_SCANNER_H
#define ALEDG_MESH_GMSH_SCANNER_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *start, *at, *end;
    const char *name;
    char section[64]; /* without its dollar */
    int version;      /* 22, 40 or 41 */
    bool is_binary;   /* the file */
    bool raw;         /* the numbers at hand are binary */
    bool swapped;
    int size_width; /* bytes of a binary count */
    bool failed;
    aledg_error *error;
} gmsh_scanner;

/* Sets the error, with the line or, in a binary file, the byte. */
void aledg_scan_fail(gmsh_scanner *in, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Moves to the next section's data. False at the end of the file. */
bool aledg_scan_section(gmsh_scanner *in);

/* Moves past the section's last line, which has to come next unless `skip` is set. */
void aledg_scan_section_end(gmsh_scanner *in, bool skip);

/* Moves past the end of the line. Unless NULL, `text` gets the rest of it, cut to `room` bytes. */
void aledg_scan_line(gmsh_scanner *in, char *text, size_t room);

/* Moves past the word if it comes next. */
bool aledg_scan_word(gmsh_scanner *in, const char *word);

/* Fails unless a line of text ends here. */
void aledg_scan_line_end(gmsh_scanner *in);

int aledg_scan_int(gmsh_scanner *in);
int64_t aledg_scan_size(gmsh_scanner *in);
double aledg_scan_double(gmsh_scanner *in);

/* An integer that is an int up to format 4.0, and a size in 4.1: the tag of a node or an element.
 */
int64_t aledg_scan_tag(gmsh_scanner *in);

/* Returns a count that was just read, if the rest of the file can hold that many of `what`. */
int64_t aledg_scan_plausible(gmsh_scanner *in, int64_t count, const char *what);

/* A size that passes that check. */
int64_t aledg_scan_count(gmsh_scanner *in, const char *what);

#endif
