/* A question as sideport_ask takes it, kept as data. report/core/shell.h spells it for a shell. */
#ifndef SIDEPORT_VERIFY_COMMON_QUERY_H
#define SIDEPORT_VERIFY_COMMON_QUERY_H

#include "base/core/arena.h"

struct argument {
    const char *option; /* without dashes; NULL for an operand */
    const char *value;  /* NULL for a flag */
    struct argument *next;
};

struct query {
    const char *question;
    struct argument *arguments;
};

/* Inserts an argument at a place in a list, with a copy of its value. Returns the place after it.
 */
struct argument **argument_insert(struct argument **place, const char *option, const char *value,
                                  struct arena *arena);

#endif
