#include "cli/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum {
    LONGEST = 32
};

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool alike(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1])) {
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

void cli_consider(cli_guess *guess, const char *candidate) {
    size_t dashes = smaller(strspn(guess->typed, "-"), guess->length);
    const char *typed = guess->typed + dashes;
    size_t length = guess->length - dashes;
    const char *word = candidate + strspn(candidate, "-");
    size_t word_length = strlen(word);
    if (length > LONGEST || word_length > LONGEST) {
        return;
    }
    size_t distance = edit_distance(typed, length, word, word_length);
    size_t shared = smaller(length, word_length);
    bool one_begins_the_other = shared >= 3 && strncmp(typed, word, shared) == 0;
    if ((one_begins_the_other || distance <= (word_length + 1) / 3) &&
        (!guess->best || distance < guess->distance)) {
        guess->best = candidate;
        guess->distance = distance;
    }
}
