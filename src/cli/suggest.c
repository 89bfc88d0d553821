#include "cli/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum {
    MAX_WORD = 32
};

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The restricted Damerau-Levenshtein distance: the fewest insertions, deletions, substitutions and
 * swaps of adjacent characters that turn a into b. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[MAX_WORD + 1][MAX_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

void cli_try_candidate(cli_suggestion *guess, const char *candidate) {
    size_t dashes = smaller(strspn(guess->typed, "-"), guess->length);
    const char *typed = guess->typed + dashes;
    size_t length = guess->length - dashes;
    const char *word = candidate + strspn(candidate, "-");
    size_t word_length = strlen(word);
    if (length > MAX_WORD || word_length > MAX_WORD) {
        return;
    }
    size_t distance = edit_distance(typed, length, word, word_length);
    size_t shared = smaller(length, word_length);
    bool one_begins_the_other = shared >= 3 && strncmp(typed, word, shared) == 0;
    /* By a rule of thumb, about one typing error is forgiven in every three letters. */
    if ((one_begins_the_other || distance <= (word_length + 1) / 3) &&
        (!guess->best || distance < guess->distance)) {
        guess->best = candidate;
        guess->distance = distance;
    }
}
