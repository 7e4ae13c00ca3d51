/*
 * The nearest known name to a misspelt one.
 *
 *     struct suggestion near = {.wanted = name};
 *     for (size_t i = 0; i < count; i++)
 *         suggest_consider(&near, parts[i].name);
 *     return diag_fail(diag, "no part \"%s\"%s", name, suggest_hint(&near));
 */
#ifndef SIDEPORT_BASE_TEXT_SUGGEST_H
#define SIDEPORT_BASE_TEXT_SUGGEST_H

#include <stddef.h>

struct suggestion {
    const char *wanted;
    const char *best; /* NULL while nothing is near; not copied */
    size_t distance;
    char hint[160];
};

void suggest_consider(struct suggestion *suggestion, const char *candidate);
/* `; did you mean "NAME"?`, or "" if nothing was near. */
const char *suggest_hint(struct suggestion *suggestion);

#endif
