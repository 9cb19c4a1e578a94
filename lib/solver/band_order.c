#include "solver/band_order.h"

typedef struct {
    const aledg_pattern *pattern;
    int *head, *next; /* lists of an unknown's places in the blocks, counted from 1 */
    int *unknown;     /* [row] */
    int *row, *first;
} search;

/* Numbers the unknowns that have no row yet, breadth first. Whichever finds an unknown is the first
 * that is coupled to it. Returns the number of rows. */
static int spread_from(const search *state, int start, int rows)
{
    const int width = state->pattern->block_size;
    state->unknown[rows] = start;
    state->row[start] = state->first[rows] = rows;
    for (int row = rows++; row < rows; row++)
        for (int at = state->head[state->unknown[row]]; at; at = state->next[at - 1]) {
            const int *block = state->pattern->unknowns + (at - 1) / width * width;
            for (int i = 0; i < width; i++) {
                if (block[i] < 0 || state->row[block[i]] >= 0) continue;
                state->unknown[rows] = block[i];
                state->first[rows] = row;
                state->row[block[i]] = rows++;
            }
        }
    return rows;
}

/* The band is narrowest from a far end, which is where a search from anywhere ends. */
static int order_piece(const search *state, int start, int rows)
{
    for (int round = 0; round < 2; round++) {
        const int end = spread_from(state, start, rows);
        start = state->unknown[end - 1];
        for (int row = rows; row < end; row++) state->row[state->unknown[row]] = -1;
    }
    return spread_from(state, start, rows);
}

void aledg_band_order(const aledg_pattern *pattern, int *row, int *first, aledg_pool *scratch)
{
    const int places = pattern->blocks * pattern->block_size;
    search state = {.pattern = pattern,
                    .head = aledg_pool_get(scratch, pattern->size, sizeof(int)),
                    .next = aledg_pool_get(scratch, places, sizeof(int)),
                    .unknown = aledg_pool_get(scratch, pattern->size, sizeof(int))};
    if (!state.head || !state.next || !state.unknown) return;
    state.row = row;
    state.first = first;
    for (int at = 0; at < places; at++) {
        if (pattern->unknowns[at] < 0) continue;
        state.next[at] = state.head[pattern->unknowns[at]];
        state.head[pattern->unknowns[at]] = at + 1;
    }
    for (int i = 0; i < pattern->size; i++) row[i] = -1;
    for (int i = 0, rows = 0; i < pattern->size; i++)
        if (row[i] < 0) rows = order_piece(&state, i, rows);
}
