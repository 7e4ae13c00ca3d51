/* From a name as printed on a chip, or typed, to a shipped file. For the library's own use. */
#ifndef SIDEPORT_NETLIST_PART_LIBRARY_NAMES_H
#define SIDEPORT_NETLIST_PART_LIBRARY_NAMES_H

#include "base/core/embedded.h"
#include "base/formats/json.h"

#define PARTS_FOLDER "netlist/parts/"
#define MAX_TYPE_NAME 63
#define SERIES_FAMILIES JSON_KEYS("LS", "HC", "HCT")

struct type_name {
    char text[MAX_TYPE_NAME + 1];
};

/* SN74LS240N has the family LS and the number 240; 74HC1G04 has the number 1G04. */
struct series_name {
    struct type_name family, number;
};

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

bool series_name_read(const char *name, struct series_name *series);
/* `aliases` is an object from other names to stems. `name` has at most MAX_TYPE_NAME characters. */
bool name_match(const char *name, const cJSON *aliases, struct name_match *match);

#endif
