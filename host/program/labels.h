/*
 * Names for addresses, from symbol files, listings and assembled programs. Starts as {0}.
 *
 * A line counts if it has one of these forms, and other lines are passed over:
 *
 *     DIAL EQU 0E0F3H      DIAL: = $E0F3      E0F3 DIAL      [12] E0F3 ED 79  DIAL: OUT (C),A
 *
 * So does a file of nothing but addresses and names, several a line. Addresses are hexadecimal,
 * with or without a mark.
 */
#ifndef SIDEPORT_HOST_PROGRAM_LABELS_H
#define SIDEPORT_HOST_PROGRAM_LABELS_H

#include "base/core/arena.h"

#include <stdint.h>

struct program;

struct program_symbol {
    const char *name;
    uint16_t value;
    bool is_label; /* and not a constant */
};

struct labels {
    struct program_symbol *items; /* sorted by value, then name */
    size_t count;
    struct arena names;
};

/* Adds a file's labels. Fails if it has none. */
bool labels_load(struct labels *labels, const char *path, struct diag *diag);
void labels_add_program(struct labels *labels, const struct program *program); /* accepts NULL */
void labels_finish(struct labels *labels);

/* In exact case if there is one, and else in any case; or NULL. */
const struct program_symbol *labels_find(const struct labels *labels, const char *name);
/* "DIAL" or "DIAL+1C", to free; NULL if no label is less than 256 bytes below the address. */
char *labels_describe(const struct labels *labels, uint16_t address);

#endif
