/*
 * The part library: the shipped parts, and those that a user defines. docs/parts.md has the format.
 *
 * A shipped file is parsed when its part is first asked for. Parts last as long as their library,
 * and one type is always one pointer. A library is for one thread; its parts may be shared.
 */
#ifndef SIDEPORT_NETLIST_PART_LIBRARY_H
#define SIDEPORT_NETLIST_PART_LIBRARY_H

#include "base/core/embedded.h"
#include "base/formats/json.h"
#include "netlist/part/classes.h"

#define MAX_TYPE_NAME 63

struct type_name {
    char text[MAX_TYPE_NAME + 1];
};

/* SN74LS240N has the family LS and the number 240; 74HC1G04 has the number 1G04. */
struct series_name {
    struct type_name family, number;
};

bool series_name_read(const char *name, struct series_name *series);

struct library;

struct library *library_create(void);
void library_destroy(struct library *library); /* accepts NULL */

/*
 * Takes a name as printed or typed: "SN74LS240N", "74ls30PC", "1N914", "AT27C256R-70PU",
 * "header-10". A user's part hides a shipped one. NULL if there is none: the message suggests a
 * near name and gives no place, which the caller adds.
 */
const struct part *library_find(struct library *library, const char *name, struct diag *diag);
/* The same, for a place that takes these kinds: only they are suggested, but any is found. */
const struct part *library_find_of(struct library *library, const char *name, part_kinds kinds,
                                   struct diag *diag);

/* Whether the library knows the name in some family or grade, or one of these kinds spelt nearly
 * so. */
bool library_has_alike(struct library *library, const char *name, part_kinds kinds);

/* Adds a user's part. Nothing of `doc` is kept. Messages begin with file:line:column. */
const struct part *library_define(struct library *library, const char *name,
                                  const struct json_doc *doc, const cJSON *definition,
                                  struct diag *diag);

/*
 * A new part with pins and no behaviour, for a chip that we do not know. library_find does not
 * see it. Pin numbers must differ. `names` may be NULL, and so may any name: the number serves.
 */
const struct part *library_opaque(struct library *library, const char *type,
                                  const char *const *numbers, const char *const *names,
                                  size_t pin_count);

/* The test vectors that are shipped for a type, as a `struct part` spells it; NULL without any. */
const struct embedded_file *library_vectors(const char *type);

/* The types that share one shipped file. */
struct library_entry {
    const char *name; /* "74x32", "27C256", "header-N" */
    const char *title;
    const char *const *types; /* each good for library_find; of a sized part, one example */
    size_t type_count;
};

/* Every shipped part, in natural order. This parses every file. NULL if one is broken. */
const struct library_entry *library_list(struct library *library, size_t *count, struct diag *diag);

#endif
