/* Where the file of a [table] lies. */
#ifndef ALEDG_CASE_TABLE_PATH_H
#define ALEDG_CASE_TABLE_PATH_H

#include "base/text.h"
#include "case/ini.h"

/* Fills an empty buffer, whose text the caller frees. The file need not exist. */
int aledg_find_table_file(const aledg_ini_entry *file, const char *case_path, aledg_buffer *path,
                          aledg_error *error);

/* False only if there surely is no such file. */
bool aledg_may_exist(const char *path);

#endif
