/* The rows of a [table] section, from its file. */
#ifndef ALEDG_CASE_TABLE_FILE_H
#define ALEDG_CASE_TABLE_FILE_H

#include "case/reading.h"

/* Sets the rows, in the case's pool, or leaves them empty with a message if the file does not
 * exist. Adds what is doubtful to the case's warnings. */
int aledg_case_read_table_file(aledg_case *c, const aledg_ini_section *s,
                               const aledg_table_section *keys, const char *case_path,
                               aledg_rows *rows, aledg_error *error);

#endif
