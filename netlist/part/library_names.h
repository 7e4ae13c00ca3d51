/* From a name as printed on a chip, or typed, to a shipped file. For the library's own use. */
#ifndef SIDEPORT_NETLIST_PART_LIBRARY_NAMES_H
#define SIDEPORT_NETLIST_PART_LIBRARY_NAMES_H

#include "netlist/part/part.h"

#define PARTS_FOLDER "netlist/parts/"
#define SERIES_FAMILIES JSON_KEYS("LS", "HC", "HCT")

struct name_match {
    const struct embedded_file *file;
    struct series_name series; /* empty outside the 74 series */
    int figure;                /* the number after a dash, a size or a speed; 0 without one */
};

/* The files that define parts, in turn from NULL. Those whose names begin with _ are shared data.
 */
const struct embedded_file *part_file_next(const struct embedded_file *previous);
struct type_name part_file_stem(const struct embedded_file *file); /* "74x32", "header-N" */
const struct embedded_file *part_file_find(const char *stem);      /* NULL if there is none */

/* `aliases` is an object from other names to stems. `name` has at most MAX_TYPE_NAME characters. */
bool name_match(const char *name, const cJSON *aliases, struct name_match *match);

/* A type that the library lacks. */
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
