/* Which kinds of part belong in a place, so that a suggestion is of use there. */
#ifndef SIDEPORT_NETLIST_PART_CLASSES_H
#define SIDEPORT_NETLIST_PART_CLASSES_H

#include "netlist/part/part.h"

/* A bit for each enum part_kind. */
typedef uint32_t part_kinds;

#define ALL_PART_KINDS UINT32_MAX

/* Those that can take the place of a part of this kind. */
part_kinds part_kinds_like(enum part_kind kind);
/* Those that go by a reference such as "Q1" or "CR2"; all, if its letters do not tell. */
part_kinds part_kinds_of_ref(const char *ref);
/* Those that a maker's number such as "2N4401" can be; all, if it does not tell. */
part_kinds part_kinds_of_type(const char *type);

/* "transistors"; NULL for kinds that are too many to list, as chips are. */
const char *part_kinds_plural(part_kinds kinds);

#endif
