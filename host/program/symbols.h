/* Lists of named addresses and constants, as an assembler or a symbol file gives them. */
#ifndef SIDEPORT_HOST_PROGRAM_SYMBOLS_H
#define SIDEPORT_HOST_PROGRAM_SYMBOLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct program_symbol {
    char *name;
    uint16_t value;
    bool is_label; /* and not a constant */
};

/* An empty list may be NULL. */
void symbols_sort(struct program_symbol *symbols, size_t count); /* by value, then name */
void symbols_destroy(struct program_symbol *symbols, size_t count);
/* The symbol of that name, in exact case if there is one and else in any case; or NULL. */
const struct program_symbol *symbols_find(const struct program_symbol *symbols, size_t count,
                                          const char *name);

#endif
