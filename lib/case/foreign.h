/* Boundary types as other codes spell them. */
#ifndef ALEDG_CASE_FOREIGN_H
#define ALEDG_CASE_FOREIGN_H

/* What to write in place of such a type, or NULL. Letter case and punctuation do not count. */
const char *aledg_advice_on_type(const char *type);

#endif
