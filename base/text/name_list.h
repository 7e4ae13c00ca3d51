/*
 * Names in a sentence: "U1.2, U1.4, U3.9 and 5 more".
 *
 *     struct name_list list = {.most = 3};
 *     name_list_add(&list, name);              for each
 *     char *text = name_list_take(&list);
 */
#ifndef SIDEPORT_BASE_TEXT_NAME_LIST_H
#define SIDEPORT_BASE_TEXT_NAME_LIST_H

#include "base/core/strbuf.h"

#include <stdint.h>

struct name_list {
    size_t most;  /* to spell out; 0 for all */
    size_t count; /* added, spelt out or not */
    struct strbuf text;
};

void name_list_add(struct name_list *list, const char *name);
/* The text, to free; "" without a name. Only `count` may be used afterwards. */
NEVER_NULL char *name_list_take(struct name_list *list);

/* "s", unless the count is 1. */
static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
