#include "base/spelling.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST = 64 };

/* Bit 5 is the letter case of ASCII. */
static bool alike(char a, char b)
{
    return (a | 32) == (b | 32);
}

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b. */
static int edit_distance(const char *a, int m, const char *b, int n)
{
    int d[LONGEST + 1][LONGEST + 1] = {{0}};
    for (int i = 0; i <= m; i++) d[i][0] = i;
    for (int j = 0; j <= n; j++) d[0][j] = j;
    for (int i = 1; i <= m; i++)
        for (int j = 1; j <= n; j++) {
            d[i][j] = smaller(smaller(d[i - 1][j], d[i][j - 1]) + 1,
                              d[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                d[i][j] = smaller(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[m][n];
}

void aledg_spelling_offer(aledg_spelling *spelling, const char *known)
{
    const size_t m = strlen(spelling->word), n = strlen(known);
    if (m > LONGEST || n > LONGEST) return;
    const int cost = edit_distance(spelling->word, (int)m, known, (int)n);
    if (3 * (size_t)cost > (m > n ? m : n) || (spelling->hint[0] && cost >= spelling->cost)) return;
    spelling->cost = cost;
    (void)snprintf(spelling->hint, sizeof spelling->hint, "; did you mean '%s'?", known);
}
