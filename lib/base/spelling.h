/* The known word that a misspelt one most likely stands for. */
#ifndef ALEDG_BASE_SPELLING_H
#define ALEDG_BASE_SPELLING_H

/* Start with {.word = ...}, and offer each known word. */
typedef struct {
    const char *word;
    int cost;
    char hint[128]; /* "; did you mean 'viscosity'?", or empty if no word is near */
} aledg_spelling;

void aledg_spelling_offer(aledg_spelling *spelling, const char *known);

#endif
