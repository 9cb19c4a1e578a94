/* A case file, read into a problem. aledg-case(5) describes the format.
 *
 * Under MPI one rank loads the text and the tables, and every rank parses them. */
#ifndef ALEDG_CASE_CASE_H
#define ALEDG_CASE_CASE_H

#include "base/rows.h"
#include "state/problem.h"

typedef struct aledg_case aledg_case;

/* The text, in UTF-8, of the file of this name or else of the bundled case; "-" is standard input.
 * The caller frees it. */
char *aledg_case_load(const char *name, aledg_error *error);

/* Where [table] sections get their numbers. */
typedef struct {
    bool reads_files;
    const char *case_path; /* beside which those lie; NULL for the working directory */
    aledg_tables stored;   /* in place of the files, or if it reads them of one that is gone */
} aledg_table_source;

/* Each override is "SECTION.KEY=VALUE", and later ones win. The name is for messages. The case
 * keeps no pointer to any argument. */
aledg_case *aledg_case_parse_with(const char *text, const char *name, const char *const *overrides,
                                  int override_count, const aledg_table_source *tables,
                                  aledg_error *error);

/* The same for a case without tables, and for the case and the tables that a run holds. */
aledg_case *aledg_case_parse(const char *text, const char *name, const char *const *overrides,
                             int override_count, aledg_error *error);
aledg_case *aledg_case_parse_stored(const char *text, const char *name, aledg_tables tables,
                                    aledg_error *error);

/* Loads and parses. */
aledg_case *aledg_case_read(const char *name, const char *const *overrides, int override_count,
                            aledg_error *error);
void aledg_case_free(aledg_case *flow_case);

/* Tells the time at which the run starts. Fails if a formula is sure to leave a table from then on.
 */
int aledg_case_start_at(aledg_case *flow_case, double time, aledg_error *error);

/* These four live as long as the case. */
const aledg_problem *aledg_case_problem(const aledg_case *flow_case);
aledg_tables aledg_case_tables(const aledg_case *flow_case);

/* The effective case, with overrides and defaults written out. It parses to the same problem. */
const char *aledg_case_text(const aledg_case *flow_case);

/* Lines "where: warning: what\n" and "where: note: what\n"; "" if there are none. */
const char *aledg_case_warnings(const aledg_case *flow_case);

/* Fails if the case does not suit a mesh of this dimension, as with a `w` in 2D. */
int aledg_case_check_dimension(const aledg_case *flow_case, int dimension, aledg_error *error);

/* A line "NAME\tdescription\n" for each bundled case, sorted by name. The caller frees it. */
char *aledg_case_list_bundled(aledg_error *error);

/* The text of a bundled case, even if a file has the same name. The caller frees it. */
char *aledg_case_load_bundled(const char *name, aledg_error *error);

#endif
