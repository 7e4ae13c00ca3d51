#include "base/text/text.h"

#include <stdio.h>

enum {
    LONGEST_NAME = 64
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool alike(char a, char b)
{
    return text_lower(a) == text_lower(b);
}

/* How many characters must be added, dropped, replaced or swapped with a neighbour. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][LONGEST_NAME + 1] = {{0}};
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i - 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            row[j] = smaller(smaller(above[j], row[j - 1]) + 1,
                             above[j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                row[j] = smaller(row[j], rows[(i - 2) % 3][j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

void suggest_consider(struct suggestion *suggestion, const char *candidate)
{
    const char *wanted = suggestion->wanted;
    const size_t wanted_length = text_length_within(wanted, LONGEST_NAME + 1);
    const size_t length = text_length_within(candidate, LONGEST_NAME + 1);
    if (wanted_length > LONGEST_NAME || length > LONGEST_NAME)
        return;
    const size_t distance = edit_distance(wanted, wanted_length, candidate, length);
    const size_t longer = wanted_length > length ? wanted_length : length;
    const bool misspelt = distance < longer && distance <= (longer + 1) / 3;
    const bool shortened = wanted_length >= 3 && text_starts_with_nocase(candidate, wanted);
    if ((misspelt || shortened) && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

const char *suggest_hint(struct suggestion *suggestion)
{
    if (!suggestion->best)
        return "";
    snprintf(suggestion->hint, sizeof suggestion->hint, "; did you mean \"%s\"?", suggestion->best);
    return suggestion->hint;
}
