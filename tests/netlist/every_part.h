/* The whole shipped library, for tests that hold every part to a rule. */
#ifndef TESTS_NETLIST_EVERY_PART_H
#define TESTS_NETLIST_EVERY_PART_H

#include "base/core/core.h"
#include "netlist/part/part.h"
#include "tests/support/support.h"

/* Every type, in a list that ends with NULL. */
static inline const struct part *const *every_shipped_part(void)
{
    struct diag diag = {0};
    struct library *library = test_keep(library_create());
    size_t entry_count = 0;
    const struct library_entry *entries = library_list(library, &entry_count, &diag);
    const struct part **parts = NULL;
    size_t count = 0;
    for (size_t i = 0; i < entry_count; i++) {
        for (size_t k = 0; k < entries[i].type_count; k++) {
            const struct part *part = library_find(library, entries[i].types[k], &diag);
            ck_assert_msg(part, "%s", diag.message);
            *ARRAY_PUSH(parts, count) = part;
        }
    }
    *ARRAY_PUSH(parts, count) = NULL;
    return (const struct part *const *)test_keep((void *)parts);
}

#endif
