/* What to offer for a type that the library lacks. For the library's own use. */
#ifndef SIDEPORT_NETLIST_PART_LIBRARY_SUGGEST_H
#define SIDEPORT_NETLIST_PART_LIBRARY_SUGGEST_H

#include "base/formats/json.h"
#include "netlist/part/classes.h"

struct unknown_type {
    const char *name;
    part_kinds kinds; /* of its place */
    const cJSON *aliases;
    const struct part *const *defined; /* the user's */
    size_t defined_count;
};

/* Whether a known type of those kinds is spelt nearly so. */
bool unknown_type_has_alike(const struct unknown_type *unknown);
/* Says that there is no such type, and which one may be meant. Returns false. */
bool unknown_type_fail(const struct unknown_type *unknown, struct diag *diag);

#endif
